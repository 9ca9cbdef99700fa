import { refuseIfFrozen } from '../../engine/frozen.js';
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
    /** Compiles a faster creator, or returns undefined if it cannot. */
    compileCreator(boundClass: BoundClass, endings: ConstructorHandlers): Creator | undefined;
  }
}

/** Makes an instance from a draft, the plain object that holds its inflated fields. */
export type Creator = NonNullable<Inflation['fromDraft']>;

/** Handles the two outcomes of a constructor call, for both the walked and the compiled creator. */
export interface ConstructorHandlers {
  /** Reports the missing arguments if there are any, and otherwise what the constructor threw. */
  thrown(cause: unknown, call: ConstructorCall, run: Run, depth: number): typeof FAIL;
  /**
   * Reports missing fields, and sets on the new instance those that the constructor did not take.
   */
  made(self: Dict, call: ConstructorCall, run: Run, depth: number): Dict | typeof FAIL;
}

/**
 * Makes the function that creates instances through the class's `args` or `create`. The constructor
 * decides the values of the fields that it takes. The others are set afterwards, so that none is
 * lost.
 */
export function makeCreator(boundClass: BoundClass): Creator {
  const endings = makeConstructorHandlers(boundClass);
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

function makeConstructorHandlers(boundClass: BoundClass): ConstructorHandlers {
  const { args } = boundClass.plan.options;
  const fields = boundClass.fields.filter(({ computed }) => !computed);
  const needed = fields.filter(({ mayLack }) => !mayLack);
  const refuseLoss = args ? refuseUnkeptArguments : refuseUnreadGetters;

  /**
   * Reports each absent field that was accepted in case it had an initializer, if the constructor
   * took it or, under `args`, left it unset. Returns true if it reported any.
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
          storeDraftedField(
            field,
            self,
            get(call.draft, field.key),
            call.taken.has(field.key),
            run,
          );
        } catch (cause) {
          return run.caught(run.enter(depth, field.names[0]!), 'coercion', cause);
        }
      }
      return self;
    },
  };
}

/**
 * Stores a field on a new instance: the draft's value if the constructor did not take it or left
 * the field unset, and otherwise the constructor's value.
 */
function storeDraftedField(
  field: BoundField,
  self: Dict,
  drafted: unknown,
  taken: boolean,
  run: Run,
) {
  const { access, isArgument, plan } = field;
  if (!field.isSettable || (isArgument && !access.takesOver)) return;
  const own = access.given(self);
  const isPassedOver =
    drafted instanceof Pending ? drafted.raw !== undefined : drafted !== undefined && !taken;
  const content = (own === undefined && !isArgument) || isPassedOver ? drafted : own;
  if (content === own && !access.takesOver) return;
  // A value that the constructor computed for a managed field has not been inflated yet.
  const isRaw = access.takesOver && content !== drafted && content !== undefined;
  try {
    access.replace(self, isRaw ? new Pending(content) : content, run.settings);
  } catch (cause) {
    throw plan.options.args ? refuseIfFrozen(cause, self) : cause;
  }
}
