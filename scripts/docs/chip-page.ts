import type { Driver } from "../../chips/driver.js";
import {
  type Field,
  fieldMask,
  initialImage,
  readField,
  type RegisterMap,
  subAddresses,
} from "../../chips/register-map.js";
import { hex } from "../../modules/support/text.js";
import { CHIP_NOTES } from "./chip-notes.js";
import { markdownTable } from "./markdown.js";

const digits = (byte: number): string => hex(byte, 2).toUpperCase();
const inHex = (byte: number): string => `${digits(byte)}H`;

function bits(field: Field): string {
  if (field.register === null) return `${field.width} in all`;
  const runs = [...fieldMask(field).toString(2).padStart(8, "0").matchAll(/1+/g)];
  return runs
    .map(({ index, 0: ones }) =>
      ones.length > 1 ? `D${7 - index}-D${8 - index - ones.length}` : `D${7 - index}`,
    )
    .join(", ");
}

/** As a datasheet lists them, with the fields of unknown place last. */
function inOrder(fields: RegisterMap["fields"]): [string, Field][] {
  return Object.entries(fields).sort(
    ([, left], [, right]) => (left.register ?? 256) - (right.register ?? 256) || right.shift - left.shift,
  );
}

/** The sub-addresses, over their bytes. */
function initialTable(map: RegisterMap): string {
  const image = initialImage(map);
  const registers = subAddresses(map);
  const lines = [registers, registers.map((register) => image[register])];
  return ["```", ...lines.map((bytes) => bytes.map(digits).join(" ")), "```"].join("\n");
}

export function chipPage({ name, map, controls }: Driver): string {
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
    field.register! + 1,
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
    initialTable(map),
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
