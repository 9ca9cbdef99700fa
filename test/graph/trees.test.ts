import { countTrees, expandTrees } from 'embody/graph';
import fc from 'fast-check';
import { errorOf } from '../support/mapper';
import { seeded } from '../support/seeds';

const graph = (text: string) =>
  text.split('; ').map((rule) => {
    const [label, children] = rule.split('→');
    return { label, children: children?.split(',') ?? [] };
  });

const build = ({ label }, children): string =>
  label + (children.length ? `(${children.join(' ')})` : '');
const shown = (nodes, root?) => [...expandTrees(nodes, { build, root })];

test('repeated labels are alternatives', () => {
  const nodes = graph(
    'N0→N1; N1→N2; N2→N3; N3→N4,N5; N4; N5; N1→N6,N5; N6→N7; N7→N8,N4; N8→N5; N8; N8→N5,N5',
  );
  expect(shown(nodes)).toEqual([
    'N0(N1(N2(N3(N4 N5))))',
    'N0(N1(N6(N7(N8(N5) N4)) N5))',
    'N0(N1(N6(N7(N8 N4)) N5))',
    'N0(N1(N6(N7(N8(N5 N5) N4)) N5))',
  ]);
  expect(countTrees(nodes)).toBe(4n);
  expect(shown(nodes, 'N8')).toEqual(['N8(N5)', 'N8', 'N8(N5 N5)']);
});

test('each occurrence chooses for itself, the last fastest', () => {
  expect(shown(graph('r→a,a; a; a→b; b'))).toEqual([
    'r(a a)',
    'r(a a(b))',
    'r(a(b) a)',
    'r(a(b) a(b))',
  ]);
});

test('a tree holds the given nodes, and shares nothing with another', () => {
  const nodes = [{ label: 0, children: [1, 1] }, { label: 1 }];
  const [tree] = expandTrees(nodes);
  const leaf = { label: 1, node: nodes[1], children: [] };
  expect(tree).toEqual({ label: 0, node: nodes[0], children: [leaf, leaf] });
  expect(tree.node).toBe(nodes[0]);
  expect(tree.children[0]).not.toBe(tree.children[1]);
});

test('any graph gives what the recursive definition gives', () => {
  const alternatives = fc.array(fc.array(fc.nat(), { maxLength: 2 }), {
    minLength: 1,
    maxLength: 2,
  });
  fc.assert(
    fc.property(fc.array(alternatives, { minLength: 1, maxLength: 4 }), (labels) => {
      const nodes = labels.flatMap((choices, label) => {
        const later = labels.length - label - 1;
        return choices.map((picks) => ({
          label,
          children: later ? picks.map((n) => label + 1 + (n % later)) : [],
        }));
      });
      const product = (lists) =>
        lists.reduce((all, list) => all.flatMap((a) => list.map((b) => [...a, b])), [[]]);
      const trees = (label) =>
        nodes
          .filter((node) => node.label === label)
          .flatMap((node) => product(node.children.map(trees)).map((c) => build(node, c)));
      expect(shown(nodes, 0)).toEqual(trees(0));
      expect(countTrees(nodes, { root: 0 })).toBe(BigInt(trees(0).length));
    }),
    seeded(5, 200),
  );
});

test('the first of 2^60 trees is all that is built for it', () => {
  const nodes = [{ label: 'r', children: Array(60).fill('a') }, { label: 'a' }, { label: 'a' }];
  const spy = jest.fn(build);
  expandTrees(nodes, { build: spy }).next();
  expect(spy).toHaveBeenCalledTimes(61);
  expect(countTrees(nodes)).toBe(2n ** 60n);
});

test('a chain of 100,000 nodes does not overflow the stack', () => {
  const nodes = Array.from({ length: 100_000 }, (_, label) => ({
    label,
    children: label ? [label - 1] : [],
  }));
  expect([...expandTrees(nodes, { build: (_, [below = 0]: number[]) => below + 1 })]).toEqual([
    100_000,
  ]);
  expect(countTrees([...nodes, ...nodes]) === 2n ** 100_000n).toBe(true);
});

test('a graph that doubles at each step meets a limit', () => {
  const nodes = Array.from({ length: 64 }, (_, label) => ({
    label,
    children: label ? [label - 1, label - 1] : [],
  }));
  expect(countTrees(nodes)).toBe(1n);
  expect(errorOf(() => expandTrees(nodes).next()).issues[0].code).toBe('limit');
  expect(errorOf(() => countTrees([...nodes, nodes[0]])).issues[0].code).toBe('limit');
});

test.each<[any, string, string?]>(
  [
    [graph('r→a; a→b; b; b→a'), '$[3].children[0]: the labels form a cycle: "a" → "b" → "a"'],
    [graph('a→a'), '$[0].children[0]: the labels form a cycle: "a" → "a"'],
    [
      graph('a→x,y'),
      '$[0].children[0]: no node has the label "x"\n$[0].children[1]: no node has the label "y"',
    ],
    [graph('a; b'), '$: nothing points to "a", "b"; choose one with { root }'],
    [graph('a'), '$: no node has the label "z", given as the root', 'z'],
    [[], '$: there are no nodes'],
    [[{ children: [] }], '$[0].label: expected a string or a number, got undefined'],
    [[{ label: 'a', children: 'b' }], '$[0].children: expected an array of labels, got "b"'],
    [{}, '$: expected an array of nodes, got an object'],
  ].map(([nodes, message, root]) => [nodes, message, root]),
)('a bad graph is refused at the call: %#', (nodes, message, root) => {
  expect(errorOf(() => expandTrees(nodes, { root })).message).toBe(message);
  expect(errorOf(() => countTrees(nodes, { root })).message).toBe(message);
});
