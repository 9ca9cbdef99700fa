import { mappingError } from '../support/errors.js';
import { type Choice, type GraphNode, type RootOptions, link } from './link.js';

/** One way to expand a label. */
export interface Tree<N extends GraphNode> {
  /** The node's label. */
  label: N['label'];
  /** The alternative that this tree takes. */
  node: N;
  /** A tree for each of the node's children. */
  children: Tree<N>[];
}

/** Thirty nodes that each name the next one twice make a tree of a billion. */
const MAX_NODES = 2_000_000;

/** The labels that a tree has yet to fill in. Linked, so that each step can keep its own. */
type PendingNodes<N> = { choice: Choice<N>; rest: PendingNodes<N> } | undefined;

/** One occurrence of a label, and which of its alternatives it takes. */
interface Occurrence<N> {
  choice: Choice<N>;
  rest: PendingNodes<N>;
  taken: number;
}

/** Takes the first alternative for all that follows the last occurrence. */
function complete<N>(occurrences: Occurrence<N>[]): void {
  while (occurrences.length <= MAX_NODES) {
    const { choice, rest, taken } = occurrences.at(-1)!;
    const next = choice.alternatives[taken]!.children.reduceRight<PendingNodes<N>>(
      (later, child) => ({ choice: child, rest: later }),
      rest,
    );
    if (!next) return;
    occurrences.push({ choice: next.choice, rest: next.rest, taken: 0 });
  }
  throw mappingError('limit', `a tree may have at most ${MAX_NODES} nodes`, {
    reason: 'nodes',
    max: MAX_NODES,
  });
}

/** Builds children before their parent, from left to right. */
function assemble<N, T>(occurrences: Occurrence<N>[], build: (node: N, children: T[]) => T): T {
  const open: { node: N; size: number; children: T[] }[] = [];
  let built: T | undefined;
  for (const { choice, taken } of occurrences) {
    const { node, children } = choice.alternatives[taken]!;
    open.push({ node, size: children.length, children: [] });
    for (let top = open.at(-1); top && top.children.length === top.size; top = open.at(-1)) {
      open.pop();
      built = build(top.node, top.children);
      open.at(-1)?.children.push(built);
    }
  }
  return built!;
}

/** An odometer over a tree's occurrences in preorder. */
function* enumerate<N, T>(root: Choice<N>, build: (node: N, children: T[]) => T) {
  const occurrences: Occurrence<N>[] = [{ choice: root, rest: undefined, taken: 0 }];
  while (occurrences.length > 0) {
    complete(occurrences);
    yield assemble(occurrences, build);
    for (let last = occurrences.at(-1); last; last = occurrences.at(-1)) {
      if (++last.taken < last.choice.alternatives.length) break;
      occurrences.pop();
    }
  }
}

/** Lazily yields every tree in a list of nodes, where nodes that share a label are alternatives. */
export function expandTrees<N extends GraphNode>(
  nodes: readonly N[],
  options?: RootOptions & {
    /** Makes each tree's value from a node and the values of its children, in place of a `Tree`. */
    build?: undefined;
  },
): Generator<Tree<N>, void>;
export function expandTrees<N extends GraphNode, T>(
  nodes: readonly N[],
  options: RootOptions & {
    /** Makes each tree's value from a node and the values of its children, in place of a `Tree`. */
    build: (node: N, children: T[]) => T;
  },
): Generator<T, void>;
export function expandTrees<N extends GraphNode>(
  nodes: readonly N[],
  options: RootOptions & { build?: (node: N, children: unknown[]) => unknown } = {},
): Generator<unknown, void> {
  const { root, build = (node, children) => ({ label: node.label, node, children }) } = options;
  return enumerate(link(nodes, root), build);
}
