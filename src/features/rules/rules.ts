import type { Constants } from '../../engine/fast/generate.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Declaration } from '../../metadata/store.js';
import type { AnyDetails, Issue } from '../../support/errors.js';
import { extra } from '../../support/extra.js';
import { define, type Dict } from '../../support/objects.js';

/** Where compiled code judges the value `x`, which may use `run` and a variable `answer`. */
export interface RuleCodeSite {
  code: Constants;
  /** The expressions for the object as its rules see it, and for the value's depth. */
  subject: string;
  depth: string;
  /** The statement that leaves the value to `check`. */
  general: string;
}

/** The dialect of a schema, and whether it is of what is written. */
export interface AnnotationScope {
  target: string;
  output: boolean;
}

/** A field's rules, for one set of groups. An integration supplies them. */
export interface Rules {
  /** Reports on `run`, whose issues from `mark` on may concern the value. */
  check: NonNullable<BoundField['check']>;
  /** Statements that do as `check` does, if the rules can be compiled. */
  codeFor(site: RuleCodeSite): string | undefined;
  /** JavaScript over `x` that is true only if they pass it, if each has such a test. */
  sureTest(code: Constants): string | undefined;
  /** For a value that has failed its type: the rules with a message of their own that refuse it too. */
  ownMessages(
    self: Dict,
    value: unknown,
    secret: boolean,
  ): { rule: string; message: string; details: AnyDetails }[];
  async: boolean;
  /** Whether they apply depends on more than whether the value is absent. */
  isConditional: boolean;
  /** There is none in these groups. */
  empty: boolean;
  /** They also judge a field that is neither read nor set, as rules across fields are written. */
  judgesUnread: boolean;
  /** Adds what JSON Schema can say of the rules. */
  annotate(schema: Dict, scope: AnnotationScope): Dict;
  /** They refuse an absent value. */
  required(): boolean;
}

/** Stands for the rules that name no group. With no groups at all, every rule runs. */
export const UNGROUPED = 'ungrouped';

/** Every rule runs, whichever groups of fields are chosen. */
export const EVERY_GROUP = 'every group';

export type RuleGroups = readonly string[] | typeof UNGROUPED | typeof EVERY_GROUP | undefined;

declare module '../../engine/converter.js' {
  interface ModeOptions {
    /** The rules to run, where the library has chosen them. It wins over `ruleGroups`. */
    chosenRules?: RuleGroups;
  }
}

export interface DeclaredRules {
  /** The groups that the rules name. */
  groups: string[];
  bind(field: BoundField, groups: RuleGroups): Rules | undefined;
}

export const declaredRules = extra<Declaration, DeclaredRules>();

export const boundRules = extra<BoundField, Rules>();

export const asyncRuleMessage = (owner: string, key: string) =>
  `${owner}.${key} has an asynchronous rule. Write await Mapper.fromJSONAsync(…)`;

/** Not enumerable, so that an issue compares and serializes as one with no rule does. */
export function withRule(issue: Issue, rule: string): Issue {
  define(issue, 'rule', rule);
  return issue;
}
