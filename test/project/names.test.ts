import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const SOURCE = join(__dirname, '../../src');

/** The names of a file's top-level functions, declared or assigned to a constant. */
function functionNames(file) {
  const text = readFileSync(join(SOURCE, file), 'utf8');
  return ts.createSourceFile(file, text, ts.ScriptTarget.Latest).statements.flatMap((statement) => {
    if (ts.isFunctionDeclaration(statement)) return [statement.name.text];
    if (!ts.isVariableStatement(statement)) return [];
    return statement.declarationList.declarations
      .filter(({ initializer }) => initializer && ts.isArrowFunction(initializer))
      .map(({ name }) => name.text);
  });
}

test('no two functions of the source share a name', () => {
  const modulesByName = new Map();
  for (const file of readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })) {
    if (!file.endsWith('.ts')) continue;
    // A variant for another host, such as `inspect.browser.ts`, stands in for its module.
    const module = file.replace(/\..*/, '');
    for (const name of functionNames(file)) {
      modulesByName.set(name, new Set(modulesByName.get(name)).add(module));
    }
  }

  expect(modulesByName.size).toBeGreaterThan(0);
  expect([...modulesByName].filter(([, modules]) => modules.size > 1)).toEqual([]);
});
