import { fieldMask, initialImage, readField, subAddresses } from "../../chips/register-map.js";
import { hex } from "../../modules/support/text.js";
import { CHIP_NOTES } from "./chip-notes.js";
import { markdownTable } from "./markdown.js";

const inHex = (value) => `${hex(value, 2).toUpperCase()}H`;

function bits(field) {
  if (field.register === null) return `${field.width} in all`;
  const runs = [...fieldMask(field).toString(2).padStart(8, "0").matchAll(/1+/g)];
  return runs
    .map(({ index, 0: ones }) =>
      ones.length > 1 ? `D${7 - index}-D${8 - index - ones.length}` : `D${7 - index}`,
    )
    .join(", ");
}

function inOrder(fields) {
  return Object.entries(fields).sort(
    ([, left], [, right]) => (left.register ?? 256) - (right.register ?? 256) || right.shift - left.shift,
  );
}

export function chipPage({ name, map, controls }) {
  const image = initialImage(map);
  const registerRows = inOrder(map.fields).map(([fieldName, field]) => [
    field.register === null ? "unknown" : inHex(field.register),
    bits(field),
    `\`${fieldName}\``,
    field.register === null ? "" : readField(image, field),
    field.grade,
    field.meaning,
  ]);
  const statusRows = inOrder(map.statusFields).map(([fieldName, field]) => [
    field.register + 1,
    bits(field),
    `\`${fieldName}\``,
    field.grade,
    field.meaning,
  ]);
  const controlRows = controls.map((control) => [
    `\`${control.name}\``,
    control.kind,
    `0-${control.max}`,
    control.initial,
    control.fields.map((field) => `\`${field}\``).join(", "),
  ]);
  return [
    `# ${name.toUpperCase()}`,
    "`npm run docs` writes this page from the register map. [Grades and overrides](README.md).",
    CHIP_NOTES[name] ?? "",
    `## Initial table\n\nAt bus address ${inHex(map.address)} (${inHex(map.address << 1)} in eight bits).`,
    `\`\`\`\n${[(register) => register, (register) => image[register]]
      .map((value) =>
        subAddresses(map)
          .map((register) => hex(value(register), 2).toUpperCase())
          .join(" "),
      )
      .join("\n")}\n\`\`\``,
    "## Registers",
    markdownTable(["Sub", "Bits", "Field", "Initial", "Grade", "Meaning"], registerRows),
    "## Status",
    statusRows.length > 0
      ? markdownTable(["Byte", "Bits", "Field", "Grade", "Meaning"], statusRows)
      : "It cannot be read.",
    "## Controls",
    markdownTable(["Name", "Kind", "Range", "Default", "Fields"], controlRows),
  ].join("\n\n");
}
