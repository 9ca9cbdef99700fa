import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';

// What an editor shows on hover comes from the comments in the built declarations.

const built = resolve(__dirname, '../../dist/cjs').replaceAll('\\', '/');
const entries = readdirSync(built)
  .filter((file) => file.endsWith('.d.ts') && file !== 'internal.d.ts')
  .map((file) => join(built, file));
const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();

const isPublic = ({ name, declarations: [declaration] = [] }: ts.Symbol) =>
  /^[a-z]/i.test(name) &&
  !!declaration?.getSourceFile().fileName.startsWith(built) &&
  !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);

const branchesOf = (type: ts.Type): ts.Type[] =>
  type.isUnionOrIntersection() ? type.types.flatMap(branchesOf) : [type];

/** A type's members, and the options of its calls. */
function partsOf(type: ts.Type): ts.Symbol[] {
  const options = [...type.getCallSignatures(), ...type.getConstructSignatures()]
    .flatMap(({ parameters }) => parameters)
    // A destructured parameter is named __0, __1 and so on.
    .filter(({ name }) => /^(options|__\d)$/.test(name))
    .flatMap((parameter) => branchesOf(checker.getTypeOfSymbol(parameter)));
  return [type, ...options].flatMap((each) => each.getProperties());
}

function childrenOf(symbol: ts.Symbol): ts.Symbol[] {
  if (symbol.flags & ts.SymbolFlags.Module) return checker.getExportsOfModule(symbol);
  const types = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)];
  return types.flatMap(branchesOf).flatMap(partsOf);
}

test('every export, method and option has a comment that shows on hover', () => {
  const met = new Set<ts.Declaration>();
  const bare: string[] = [];
  function visit(given: ts.Symbol, owner: string) {
    const symbol = given.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(given) : given;
    if (!isPublic(given) || met.has(symbol.declarations![0])) return;
    met.add(symbol.declarations![0]);
    const name = `${owner}.${given.name}`;
    const comments = [given, symbol].flatMap((each) => each.getDocumentationComment(checker));
    // The compiler shows no comment for `export * as t`.
    if (comments.length === 0 && !(symbol.flags & ts.SymbolFlags.Module)) bare.push(name);
    for (const child of childrenOf(symbol)) visit(child, name);
  }
  for (const entry of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(entry)!)!;
    for (const symbol of childrenOf(module)) visit(symbol, entry.slice(built.length + 1, -5));
  }
  expect(bare).toEqual([]);
  expect(met.size).toBeGreaterThan(200);
});
