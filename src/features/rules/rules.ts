import { runExtra } from '../../engine/run.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Declaration } from '../../metadata/store.js';
import { extra } from '../../support/extra.js';
import type { Dict } from '../../support/objects.js';

/** A field's rules, for one set of groups. An integration supplies them. */
export interface Rules {
  /** Reports on `run`, whose issues from `mark` on may concern the value. */
  check: NonNullable<BoundField['check']>;
  async: boolean;
  /** There is none in these groups. */
  empty: boolean;
  /** They also judge a field that is neither read nor set, as rules across fields are written. */
  judgesUnread: boolean;
  /** Adds what JSON Schema can say of the rules. */
  annotate(schema: Dict, target: string): Dict;
  /** They refuse an absent value. */
  required(): boolean;
}

/** Gives a field's rules for some groups. */
export const declaredRules = extra<Declaration, (groups?: readonly string[]) => Rules>();

export const boundRules = extra<BoundField, Rules>();

/** Set while rules must wait, because the value has yet to take its last form. */
export const rulesWait = runExtra<boolean>();

export const asyncRuleMessage = (owner: string, key: string) =>
  `${owner}.${key} has an asynchronous rule. Write await Mapper.fromJSONAsync(…)`;
