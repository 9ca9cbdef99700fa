import type { Constants } from '../../engine/fast/generate.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Declaration } from '../../metadata/store.js';
import type { AnyDetails, Issue } from '../../support/errors.js';
import { extra } from '../../support/extra.js';
import { define, type Dict } from '../../support/objects.js';

/**
 * The context for generated code that validates the value `x`. It may also use `run` and `answer`.
 */
export interface RuleCodeSite {
  code: Constants;
  /** The expression for the object as its rules see it. */
  subject: string;
  /** The expression for the value's depth. */
  depth: string;
  /** The statement that falls back to `check`. */
  general: string;
}

/** The JSON Schema dialect, and whether the schema describes output or input. */
export interface AnnotationScope {
  target: string;
  output: boolean;
}

/** A field's rules, for one set of groups. An integration supplies them. */
export interface Rules {
  /**
   * Runs the rules on a value, and reports on `run`. Issues from `mark` on may concern the value.
   */
  check: NonNullable<BoundField['check']>;
  /** Returns statements equivalent to `check`, or undefined if the rules cannot be compiled. */
  codeFor(site: RuleCodeSite): string | undefined;
  /**
   * Returns an expression over `x` that is true only if all rules pass, or undefined if there is
   * none.
   */
  sureTest(code: Constants): string | undefined;
  /**
   * For a value that failed its type: returns the rules with a custom message that also reject it.
   */
  ownMessages(
    self: Dict,
    value: unknown,
    secret: boolean,
  ): { rule: string; message: string; details: AnyDetails }[];
  /** True if any rule is asynchronous. */
  async: boolean;
  /** True if the rules have a condition other than that the value is present. */
  isConditional: boolean;
  /** True if there is no rule in these groups. */
  empty: boolean;
  /**
   * True if the rules also run on a field that is neither read nor set, as cross-field rules need.
   */
  judgesUnread: boolean;
  /** Returns the schema with the JSON Schema keywords that express the rules. */
  annotate(schema: Dict, scope: AnnotationScope): Dict;
  /** True if the rules reject an absent value. */
  required(): boolean;
}

/** Selects only the rules that name no group. With no groups at all, every rule runs. */
export const UNGROUPED = 'ungrouped';

/** Selects every rule, whichever groups of fields are chosen. */
export const EVERY_GROUP = 'every group';

export type RuleGroups = readonly string[] | typeof UNGROUPED | typeof EVERY_GROUP | undefined;

/** A field's rules as declared, before groups are chosen. */
export interface DeclaredRules {
  /** The groups that the rules name. */
  groups: string[];
  /** Returns the rules that apply to the field under these groups. */
  bind(field: BoundField, groups: RuleGroups): Rules | undefined;
}

export const declaredRules = extra<Declaration, DeclaredRules>();

export const boundRules = extra<BoundField, Rules>();

/** Returns the message for a synchronous call on a class that has an asynchronous rule. */
export const asyncRuleMessage = (owner: string, key: string) =>
  `${owner}.${key} has an asynchronous rule. Write await Mapper.fromJSONAsync(…)`;

/**
 * Sets an issue's `rule`, and returns the issue. The property is not enumerable, so the issue
 * compares and serializes like one without a rule.
 */
export function setIssueRule(issue: Issue, rule: string): Issue {
  define(issue, 'rule', rule);
  return issue;
}
