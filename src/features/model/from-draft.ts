import { unlessFrozen } from '../../engine/frozen.js';
import { Pending } from '../../engine/pending.js';
import type { Inflation } from '../../engine/program.js';
import { FAIL, Run } from '../../engine/run.js';
import { services } from '../../engine/services.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import { DefinitionError } from '../../support/errors.js';
import { type Dict, get } from '../../support/objects.js';
import { instantiate } from './instantiate.js';
import { refuseUnkeptArguments, refuseUnreadGetters, type ConstructorCall } from './lost-values.js';

declare module '../../engine/services.js' {
  interface Services {
    /** Generates a quicker creator, where it can. */
    compileCreator(boundClass: BoundClass, endings: Endings): Creator | undefined;
  }
}

export type Creator = NonNullable<Inflation['fromDraft']>;

/** What follows the call of a constructor. */
export interface Endings {
  /** Reports what the constructor has thrown. */
  thrown(cause: unknown, call: ConstructorCall, run: Run, depth: number): typeof FAIL;
  /** Gives the new instance the fields that the constructor did not take. */
  made(self: Dict, call: ConstructorCall, run: Run, depth: number): Dict | typeof FAIL;
}

/**
 * Makes instances by the class's `args` or `create`. The constructor has the last word on the fields
 * that it took, and the others are set afterwards, so that none is lost.
 */
export function creatorOf(boundClass: BoundClass): Creator {
  const endings = endingsOf(boundClass);
  const general: Creator = (draft, input, run, depth) => {
    const call = { draft, input, taken: new Set<PropertyKey>() };
    let self;
    try {
      self = instantiate(boundClass.plan, draft, call.taken, run);
    } catch (cause) {
      return endings.thrown(cause, call, run, depth);
    }
    return endings.made(self, call, run, depth);
  };
  return services.compileCreator?.(boundClass, endings) ?? general;
}

function endingsOf(boundClass: BoundClass): Endings {
  const { args } = boundClass.plan.options;
  const fields = boundClass.fields.filter(({ computed }) => !computed);
  const needed = fields.filter(({ mayLack }) => !mayLack);
  const refuseLoss = args ? refuseUnkeptArguments : refuseUnreadGetters;

  /**
   * Reports each absent field that was let through for its initializer, if the constructor has asked
   * for it or, under `args`, turns out to have none. True if there is any.
   */
  function reportMissing(call: ConstructorCall, self: Dict | undefined, run: Run, depth: number) {
    const mark = run.issues.length;
    for (const field of needed) {
      if (get(call.draft, field.key) !== undefined) continue;
      if (call.taken.has(field.key) || (args && self && field.access.given(self) === undefined))
        field.reportMissing(call.input, run, depth);
    }
    return run.issues.length > mark;
  }

  return {
    thrown(cause, call, run, depth) {
      const isMissing =
        !(cause instanceof DefinitionError) && reportMissing(call, undefined, run, depth);
      return isMissing ? FAIL : run.caught(depth, 'constraint', cause);
    },

    made(self, call, run, depth) {
      if (reportMissing(call, self, run, depth)) return FAIL;
      refuseLoss(boundClass, self, call);
      for (const field of fields) {
        try {
          storeField(field, self, get(call.draft, field.key), call.taken.has(field.key), run);
        } catch (cause) {
          return run.caught(run.enter(depth, field.names[0]!), 'coercion', cause);
        }
      }
      return self;
    },
  };
}

function storeField(field: BoundField, self: Dict, drafted: unknown, taken: boolean, run: Run) {
  const { access, isArgument, plan } = field;
  if (!field.isSettable || (isArgument && !access.takesOver)) return;
  const own = access.given(self);
  const isPassedOver =
    drafted instanceof Pending ? drafted.raw !== undefined : drafted !== undefined && !taken;
  const content = (own === undefined && !isArgument) || isPassedOver ? drafted : own;
  if (content === own && !access.takesOver) return;
  // What the constructor worked out for a managed field has yet to be inflated.
  const isRaw = access.takesOver && content !== drafted && content !== undefined;
  try {
    access.replace(self, isRaw ? new Pending(content) : content, run.settings);
  } catch (cause) {
    throw plan.options.args ? unlessFrozen(cause, self) : cause;
  }
}
