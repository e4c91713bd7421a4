// `npm run firmware:check` finds the same, but needs the SDK.

function hasGenerator({ type, generator, body }) {
  if (type === "FunctionDeclaration") return generator;
  return type === "ClassDeclaration" && body.body.some(({ value }) => value?.generator);
}

export const freezeGenerators = {
  meta: { type: "problem", schema: [] },
  create: (context) => ({
    Program({ body }) {
      const call = body.find(({ expression }) => expression?.callee?.name === "freezeGenerators");
      const frozen = call?.expression.arguments.map(({ name }) => name) ?? [];
      for (const { id } of body.map((statement) => statement.declaration ?? statement).filter(hasGenerator)) {
        if (frozen.includes(id.name)) continue;
        context.report({ node: id, message: `Pass ${id.name} to freezeGenerators at the end of this file.` });
      }
    },
  }),
};
