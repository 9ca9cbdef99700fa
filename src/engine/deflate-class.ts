import { cached } from '../support/cache.js';
import { putAt } from '../support/key-paths.js';
import { type Class, classOf, type Dict, hasFields, put } from '../support/objects.js';
import { type Converter, membersOf, type Scope } from './converter.js';
import { computedDeflater, deflateField, type FieldDeflater } from './deflate-field.js';
import { anObjectOf } from './expectation.js';
import { memory } from './memory.js';
import type { DeflateParts, WrittenField } from './parts.js';
import type { ClassProgram, FieldProgram } from './program.js';
import { FAIL, type Run } from './run.js';
import { services } from './services.js';
import type { Step } from './step.js';

/** Returns the step that deflates an instance, or a plain copy of one, to a JSON object. */
export function classDeflater(program: ClassProgram, scope: Scope): Step {
  const fields = writtenFields(program, scope.partial);
  const bypass = makeDeflateBypass(program, scope);
  const parts: DeflateParts = {
    program,
    fields,
    target: scope.partial ? Object : program.target,
    bypass,
    resume: (failed, self, run, depth) =>
      reportRemainingFields(fields.slice(failed), self, run, depth),
  };
  const walk: Step = (value, run, depth) =>
    bypass(value, run, depth) ?? deflateFields(fields, value as Dict, run, depth);
  return (program.mapped && services.fastPaths?.deflater(parts, () => walk)) || walk;
}

/** Returns the fields that the class writes in its mode, each with the function that deflates it. */
export function writtenFields({ fields, target }: ClassProgram, partial = false): WrittenField[] {
  function pairWithDeflater(field: FieldProgram): WrittenField {
    // Build the step now, so that a mistake in a nested class's definition is thrown at once.
    field.step('deflater');
    const deflate: FieldDeflater = (self, run, depth) => deflateField(field, self, run, depth);
    const usual = services.fastPaths?.fieldDeflater(field) ?? { field, deflate };
    if (!field.computed || partial) return usual;
    return { ...usual, deflate: computedDeflater(field, target.prototype as object) };
  }
  return fields.filter(({ mapped, writes }) => mapped && writes).map(pairWithDeflater);
}

/** Deflates `fields` of `self` into a new JSON object. Returns `FAIL` if any of them fails. */
export function deflateFields(fields: WrittenField[], self: Dict, run: Run, depth: number) {
  const json: Dict = {};
  for (let index = 0; index < fields.length; index++) {
    const { field, deflate } = fields[index]!;
    const item = deflate(self, run, depth);
    if (item === FAIL) return reportRemainingFields(fields.slice(index), self, run, depth);
    if (item === undefined) continue;
    const name = field.names[0]!;
    if (name.length === 1) put(json, name[0] as string, item);
    else putAt(json, name, item);
  }
  return json;
}

/**
 * Handles a failure of the first field in the list: deflates the others only to collect their
 * issues, so that one call finds them all, and returns `FAIL`.
 */
function reportRemainingFields(
  [failed, ...others]: WrittenField[],
  self: Dict,
  run: Run,
  depth: number,
): typeof FAIL {
  run.blame(failed!.field, depth);
  if (run.shouldStop(self, depth)) return FAIL;
  for (const { field, deflate } of others) {
    if (deflate(self, run, depth) !== FAIL) continue;
    run.blame(field, depth);
    if (run.shouldStop(self, depth)) break;
  }
  return FAIL;
}

/**
 * Returns a step that deflates an instance of another mapped class with this class's fields, except
 * those that its own class hides. The step returns undefined if the value's class is not mapped.
 */
export function borrowedDeflater(program: ClassProgram): Step {
  const { mode } = program;
  const byClass = new WeakMap<Class, WrittenField[]>();

  function fieldsNotHiddenBy(other: Converter): WrittenField[] {
    const hidden = membersOf(other, mode).filter(({ mapped, writes }) => mapped && !writes);
    return writtenFields(program).filter(
      ({ field }) => !hidden.some(({ key }) => key === field.key),
    );
  }

  return (value, run, depth) => {
    const other = mode.typeOfInstance(value as Dict);
    if (!other) return undefined;
    const fields = cached(byClass, classOf(value as Dict), () => fieldsNotHiddenBy(other));
    return deflateFields(fields, value as Dict, run, depth);
  };
}

/**
 * Returns the step that handles a deflater's special cases: a value that is no object, an instance
 * of a subclass or of another class, the depth limit, and an instance with a memory. The step
 * returns undefined if the fields are to be deflated as usual.
 */
function makeDeflateBypass(program: ClassProgram, { mode, tags, field, partial }: Scope): Step {
  const { target } = program;
  const deflateOther = partial ? undefined : borrowedDeflater(program);
  const bySubclass = new WeakMap<Class, Step>();

  return (value, run, depth) => {
    const isInstance = value instanceof target;
    if (!isInstance && !hasFields(value)) {
      return run.mismatch(depth, anObjectOf(program.name), value);
    }
    const self = value as Dict;
    if (isInstance && classOf(self) !== target) {
      const make = () => mode.classType(classOf(self)).deflater({ mode, tags, field });
      return cached(bySubclass, classOf(self), make)(self, run, depth);
    }
    if (!program.mapped && !tags) program.refuseIfUnmapped();
    const early = depth >= run.maxDepth && run.atLimit(self, depth);
    if (early) return early;

    // Another class's memory holds keys that this class knows nothing of.
    if (!isInstance && classOf(self) !== Object) return deflateOther?.(self, run, depth);
    // A memory holds JSON keys, so it is of no use when property names are written.
    return mode.options.asProps ? undefined : memory.get(self)?.deflate(self, program, run, depth);
  };
}
