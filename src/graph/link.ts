import { cached } from '../support/cache.js';
import { type Expectation, type Expected, receptionOf } from '../support/details.js';
import {
  type Issue,
  makeIssue,
  MappingError,
  mappingError,
  type Path,
  typeError,
} from '../support/errors.js';
import { clip, excerpt, listOf } from '../support/excerpt.js';
import { isArray, isObject } from '../support/objects.js';

export type Label = string | number;

/** The options that `expandTrees` and `countTrees` share. */
export interface RootOptions {
  /** The label to start from. The default is the one that nothing points to. */
  root?: Label;
}

/** A node of a graph. It may have any other properties. */
export interface GraphNode {
  /** Nodes that share a label are alternatives. */
  readonly label: Label;
  /** The labels of its children. */
  readonly children?: readonly Label[] | null;
}

/** A label, with the nodes that may stand for it. */
export interface Choice<N> {
  label: Label;
  alternatives: { node: N; index: number; children: Choice<N>[] }[];
}

const MAX_ISSUES = 100;

const A_NODE: Expectation = { expected: 'object' };

const isLabel = (value: unknown) => typeof value === 'string' || Number.isFinite(value);

function groupIntoChoices<N extends GraphNode>(nodes: readonly N[]): Map<Label, Choice<N>> {
  const issues: Issue[] = [];
  const report = (issue: Issue) => issues.length < MAX_ISSUES && issues.push(issue);
  const mismatch = (words: string, expected: Expected, value: unknown, ...path: Path) =>
    report(
      makeIssue(path, 'type', `expected ${words}, got ${excerpt(value)}`, {
        expected,
        ...receptionOf(value),
      }),
    );
  const choices = new Map<Label, Choice<N>>();
  for (const [index, node] of nodes.entries()) {
    if (!isObject(node)) mismatch('a node', 'object', node, index);
    else if (!isLabel(node.label)) {
      mismatch('a string or a number', 'string', node.label, index, 'label');
    } else {
      const choice = cached(choices, node.label, () => ({ label: node.label, alternatives: [] }));
      choice.alternatives.push({ node, index, children: [] });
    }
  }
  for (const { alternatives } of choices.values()) {
    for (const { node, index, children } of alternatives) {
      const labels = node.children ?? [];
      if (!isArray(labels)) {
        mismatch('an array of labels', 'array', labels, index, 'children');
        continue;
      }
      for (const [place, label] of labels.entries()) {
        const child = choices.get(label);
        if (child) children.push(child);
        else
          report(
            makeIssue(
              [index, 'children', place],
              'missing',
              `no node has the label ${excerpt(label)}`,
              A_NODE,
            ),
          );
      }
    }
  }
  if (issues.length > 0) throw new MappingError(issues);
  return choices;
}

function* edgesOf<N>({ alternatives }: Choice<N>) {
  for (const { index, children } of alternatives) {
    for (const [place, child] of children.entries()) {
      yield { child, path: [index, 'children', place] };
    }
  }
}

/** All that `starts` reach, each after its children. It keeps its own stack, since chains are long. */
export function sortBottomUp<N>(starts: Iterable<Choice<N>>): Choice<N>[] {
  const done = new Set<Choice<N>>();
  const open = new Set<Choice<N>>();
  const stack: [Choice<N>, ReturnType<typeof edgesOf<N>>][] = [];
  function enter(choice: Choice<N>): void {
    if (done.has(choice)) return;
    open.add(choice);
    stack.push([choice, edgesOf(choice)]);
  }
  for (const start of starts) {
    for (enter(start); stack.length > 0;) {
      const [choice, edges] = stack.at(-1)!;
      const edge = edges.next().value;
      if (!edge) {
        stack.pop();
        open.delete(choice);
        done.add(choice);
      } else if (open.has(edge.child)) {
        const loop = [...open].slice([...open].indexOf(edge.child));
        const labels = [...loop, edge.child].map(({ label }) => excerpt(label)).join(' → ');
        throw mappingError(
          'cycle',
          `the labels form a cycle: ${clip(labels, 400)}`,
          { reason: 'labels' },
          edge.path,
        );
      } else enter(edge.child);
    }
  }
  return [...done];
}

function rootChoiceOf<N>(choices: Map<Label, Choice<N>>, label: Label | undefined): Choice<N> {
  if (label !== undefined) {
    if (choices.has(label)) return choices.get(label)!;
    throw mappingError(
      'missing',
      `no node has the label ${excerpt(label)}, given as the root`,
      A_NODE,
    );
  }
  const roots = new Set(choices.values());
  for (const choice of choices.values())
    for (const { child } of edgesOf(choice)) roots.delete(child);
  const [root, other] = roots;
  if (!root) throw mappingError('missing', 'there are no nodes', A_NODE);
  if (!other) return root;
  const labels = listOf([...roots].map((each) => each.label));
  throw mappingError('constraint', `nothing points to ${labels}; choose one with { root }`, {
    reason: 'no_root',
  });
}

/** Checks a flat list of nodes, joins each to its children, and gives the root. */
export function link<N extends GraphNode>(nodes: readonly N[], label?: Label): Choice<N> {
  if (!isArray(nodes)) {
    throw typeError(`expected an array of nodes, got ${excerpt(nodes)}`, 'array', nodes);
  }
  const choices = groupIntoChoices<N>(nodes);
  // A cycle comes first, because it may be why there is no root.
  sortBottomUp(choices.values());
  return rootChoiceOf(choices, label);
}
