import { type Declaration, lineage, ownRecords } from '../../metadata/store.js';
import type { Class } from '../../support/objects.js';
import { parameterNamesOf } from '../../support/parameters.js';

// Compares `args` with the constructor's parameters, as far as its source text shows them.

/** Returns the reasons, if any, why `keys` cannot be the parameters of the class's constructor. */
export function problemsWithParameters(
  target: Class,
  keys: readonly string[],
  declarations: ReadonlyMap<string, Declaration>,
): string[] {
  const classes = lineage(target);
  const at = classes.findLastIndex((each) => ownRecords(each).some(({ options }) => options?.args));
  const fitting = [0, keys.length, classes[at]!.length];
  if (classes.slice(at + 1).some(({ length }) => !fitting.includes(length)))
    return ["its constructor's parameters are not its parent's. Give it args of its own"];

  const isField = (name: string) =>
    !!declarations.get(name)?.mapped && !declarations.get(name)!.transient;
  const names =
    classes
      .slice(at)
      .map(parameterNamesOf)
      .findLast(({ length }) => length > 0) ?? [];
  // A minifier gives parameters names of one letter, which say nothing.
  const misplaced = names.find(
    (name, index) => name.length > 1 && isField(name) && keys[index] !== name,
  );
  if (misplaced === undefined) return [];
  const list = names.map((name, index) => (isField(name) ? name : (keys[index] ?? name)));
  return [
    `${misplaced}: the constructor takes it, but not where args has it. List them in this order: ${list.join(', ')}`,
  ];
}
