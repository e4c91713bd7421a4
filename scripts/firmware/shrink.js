// Two rewritings of the joined script that leave its meaning alone, and save flash on XS.
import { parseAst } from "rollup/parseAst";

function* nodesIn(node) {
  if (node.type) yield node;
  for (const child of Object.values(node)) if (child && typeof child === "object") yield* nodesIn(child);
}

function replaceAll(code, edits) {
  let end = 0;
  const pieces = edits
    .toSorted((left, right) => left.start - right.start)
    .flatMap((edit) => [code.slice(end, edit.start), ((end = edit.end), edit.text)]);
  return pieces.join("") + code.slice(end);
}

/** A declared function has a prototype, which takes three slots. An arrow has none, and at the top it is as good as hoisted. */
export function arrowsForFunctions(code) {
  const needsOwnCall = ({ type, name }) =>
    type === "ThisExpression" || (type === "Identifier" && name === "arguments");
  const plain = parseAst(code).body.filter(
    (node) =>
      node.type === "FunctionDeclaration" &&
      !node.generator &&
      !node.async &&
      ![...nodesIn(node)].some(needsOwnCall),
  );
  const arrows = plain.map(
    ({ id, body, end }) =>
      `const ${id.name}=${code.slice(id.end, body.start).trim()}=>${code.slice(body.start, end)};`,
  );
  return (
    arrows.join("") +
    replaceAll(
      code,
      plain.map(({ start, end }) => ({ start, end, text: ";" })),
    )
  );
}

/** Every different name takes a slot, and Terser gives each private field a name of its own. Classes can share them. */
export function sharePrivateNames(code) {
  const isClass = ({ type }) => type === "ClassDeclaration" || type === "ClassExpression";
  const edits = [...nodesIn(parseAst(code))].filter(isClass).flatMap(({ body }) => {
    const inside = [...nodesIn(body)];
    if (inside.some(isClass))
      throw new Error("a class inside another could hide the outer one's private names");
    const uses = inside.filter(({ type }) => type === "PrivateIdentifier");
    const names = [...new Set(uses.map(({ name }) => name))];
    return uses.map(({ start, end, name }) => ({ start, end, text: `#p${names.indexOf(name)}` }));
  });
  return replaceAll(code, edits);
}
