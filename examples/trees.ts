// A flat list of nodes from JSON. Nodes that share a label are alternatives.
import { Attr, Mapper } from 'embody';
import { countTrees, expandTrees } from 'embody/graph';

class Rule {
  @Attr(String) label!: string;
  @Attr([String]) children: string[] = [];
}

class Branch {
  constructor(
    readonly rule: Rule,
    readonly branches: Branch[],
  ) {}

  toString(): string {
    return this.rule.label + (this.branches.length > 0 ? `(${this.branches.join(' ')})` : '');
  }
}

const rules = Mapper.parse(
  [Rule],
  `[
    { "label": "N0", "children": ["N1"] },
    { "label": "N1", "children": ["N2"] },
    { "label": "N2", "children": ["N3"] },
    { "label": "N3", "children": ["N4", "N5"] },
    { "label": "N4" },
    { "label": "N5" },
    { "label": "N1", "children": ["N6", "N5"] },
    { "label": "N6", "children": ["N7"] },
    { "label": "N7", "children": ["N8", "N4"] },
    { "label": "N8", "children": ["N5"] },
    { "label": "N8" },
    { "label": "N8", "children": ["N5", "N5"] }
  ]`,
);

console.log(`${countTrees(rules)} trees:`);
const build = (rule: Rule, branches: Branch[]) => new Branch(rule, branches);
for (const tree of expandTrees(rules, { build })) console.log(String(tree));
