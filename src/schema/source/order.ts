import { type Declaration, dependenciesOf } from './nodes.js';

/** What must be defined first, since no thunk can stand for it. */
function prerequisiteOf(declaration: Declaration): Declaration | undefined {
  if (declaration.kind === 'class') return declaration.base;
  const { type } = declaration;
  return type.kind === 'class' || type.kind === 'alias' ? type : undefined;
}

/** `roots` and all that they need, each after those that it names, as far as cycles allow. */
export function inOrder(roots: Declaration[]): Declaration[] {
  const ordered = new Set<Declaration>();
  function add(declaration: Declaration): void {
    const prerequisite = prerequisiteOf(declaration);
    if (prerequisite && !ordered.has(prerequisite)) add(prerequisite);
    ordered.add(declaration);
  }

  // A stack of our own, since a chain of classes may be longer than the engine's.
  const seen = new Set<Declaration>();
  const stack: { owner?: Declaration; left: Declaration[] }[] = [{ left: [...roots].reverse() }];
  while (stack.length > 0) {
    const { owner, left } = stack.at(-1)!;
    const next = left.pop();
    if (!next) {
      stack.pop();
      if (owner) add(owner);
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push({ owner: next, left: dependenciesOf(next).reverse() });
    }
  }
  return [...ordered];
}
