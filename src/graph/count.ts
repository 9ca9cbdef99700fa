import { mappingError } from '../support/errors.js';
import { type Choice, type GraphNode, link, type RootOptions, sortBottomUp } from './link.js';

/** The count can square with each node, and would soon take minutes to multiply. */
const MAX_BITS = 1_000_000n;

/** How many trees `expandTrees` would yield, without making any. */
export function countTrees(nodes: readonly GraphNode[], options: RootOptions = {}): bigint {
  const root = link(nodes, options.root);
  const bottomUp = sortBottomUp([root]);
  const childrenOf = (choice: Choice<GraphNode>) => choice.alternatives.flatMap((a) => a.children);
  const lastUser = new Map(
    bottomUp.flatMap((choice) => childrenOf(choice).map((child) => [child, choice] as const)),
  );
  const counts = new Map<Choice<GraphNode>, bigint>();
  function times(product: bigint, child: Choice<GraphNode>): bigint {
    const result = product * counts.get(child)!;
    if (result >> MAX_BITS === 0n) return result;
    throw mappingError('limit', `there are more than 2^${MAX_BITS} trees`, { reason: 'trees' });
  }
  for (const choice of bottomUp) {
    counts.set(
      choice,
      choice.alternatives.reduce((sum, { children }) => sum + children.reduce(times, 1n), 0n),
    );
    // A long chain of huge counts would not fit in memory.
    for (const child of childrenOf(choice))
      if (lastUser.get(child) === choice) counts.delete(child);
  }
  return counts.get(root)!;
}
