import { join } from "node:path";
import ts from "typescript";

const OPTIONS = {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2022.d.ts"],
  types: [],
};

function publicMembers(checker, symbol) {
  if (!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias)))
    return [];
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  if (!(type.flags & ts.TypeFlags.Object) || checker.isArrayLikeType(type)) return [];
  const statics = symbol.flags & ts.SymbolFlags.Class ? checker.getTypeOfSymbol(symbol).getProperties() : [];
  const isPublic = ({ name, valueDeclaration }) =>
    /^[a-z]/i.test(name) &&
    name !== "prototype" &&
    !(valueDeclaration && ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Private) &&
    !valueDeclaration?.getSourceFile().fileName.includes("/typescript/lib/");
  return [...type.getProperties(), ...statics].filter(isPublic).map(({ name }) => name);
}

/**
 * What TypeScript lets a program in `folder` import from each path under `jungle-tv/dist/`: by name, whether it is a
 * value or only a type, and its members. Null for a path that does not resolve.
 */
export function surfaceOf(folder, paths) {
  const resolve = (path) =>
    ts.resolveModuleName(
      `jungle-tv/dist/${path}`,
      join(folder, "program.mts"),
      OPTIONS,
      ts.sys,
      undefined,
      undefined,
      ts.ModuleKind.ESNext,
    ).resolvedModule?.resolvedFileName;
  const files = paths.map(resolve);
  const program = ts.createProgram(files.filter(Boolean), OPTIONS);
  const checker = program.getTypeChecker();
  const describe = (exported) => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const kind = symbol.flags & ts.SymbolFlags.Value ? "value" : "type";
    return [exported.name, { kind, members: publicMembers(checker, symbol) }];
  };
  const exportsOf = (file) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    return new Map((module ? checker.getExportsOfModule(module) : []).map(describe));
  };
  return new Map(paths.map((path, index) => [path, files[index] ? exportsOf(files[index]) : null]));
}
