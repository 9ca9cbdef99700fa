import { type Binding, bindingsOf, drain } from '../fields/binding.js';
import { isComputed, type Plan } from '../metadata/plan.js';
import { putAt, withExtras } from '../support/key-paths.js';
import { classOf, type Dict, get, hasFields, isBuiltInKey, put } from '../support/objects.js';
import { FAIL, type Scope, type Step } from '../types/converter.js';
import { memory } from '../types/memory.js';
import type { Run } from '../types/run.js';
import { looseDeflater } from '../types/unknown.js';
import { compileDeflater } from './compile.js';
import { refuseUnmapped } from './inflate.js';
import { writeBack } from './lossless.js';
import type { Outlet } from './program.js';
import { missing } from './slots.js';

/** A plain copy of an instance, with the getters that it lost. */
const revived = (copy: Dict, { target }: Plan) =>
  Object.setPrototypeOf({ ...copy }, target.prototype as object) as Dict;

function outletOf(binding: Binding, partial?: boolean): Outlet {
  const { field, names, passes, plan } = binding;
  const computed = !partial && isComputed(field.backing);
  const { key } = field;
  const simple = !(field.managed || field.backing || field.adapt || isBuiltInKey(key));
  const deflate = binding[simple ? 'shortcut' : 'step']('deflater');
  return {
    binding,
    name: names[0]!,
    direct: simple ? deflate : undefined,
    drain(self, run, depth) {
      if (computed && !(self instanceof plan.target)) {
        // A getter that needs #private state has nothing to say of a copy.
        const { result } = run.trial(() => drain(binding, revived(self, plan), run, depth));
        return result === FAIL ? undefined : result;
      }
      if (!simple) return drain(binding, self, run, depth);
      const value = self[key];
      if (value === undefined || passes?.(value)) return value;
      return binding.step('deflater')(value, run, run.enter(depth, names[0]!), self);
    },
  };
}

export function classDeflater(plan: Plan, { mode, tag, partial }: Scope): Step {
  const { target } = plan;
  const bindings = bindingsOf(plan, mode).filter(({ field }) => field.mapped);
  const written = bindings.filter(({ writes }) => writes);
  const outlets = written.map((binding) => outletOf(binding, partial));
  const deflateKept = looseDeflater(mode, true);

  function resume(index: number, self: Dict, run: Run, depth: number): typeof FAIL {
    if (run.stops(self, depth)) return FAIL;
    for (const outlet of outlets.slice(index + 1)) {
      if (outlet.drain(self, run, depth) === FAIL && run.stops(self, depth)) break;
    }
    return FAIL;
  }

  const walkFields: Step = (value, run, depth) => {
    const json: Dict = {};
    for (let index = 0; index < outlets.length; index++) {
      const { drain, name } = outlets[index]!;
      const item = drain(value as Dict, run, depth);
      if (item === FAIL) return resume(index, value as Dict, run, depth);
      if (item === undefined) continue;
      if (name.length > 1) putAt(json, name, item);
      else put(json, name[0]!, item);
    }
    return json;
  };

  const divert: Step = (value, run, depth) => {
    const isInstance = value instanceof target;
    if (!isInstance && !hasFields(value))
      return run.mismatch(depth, `an object (${plan.name})`, value);
    const self = value as Dict;
    if (isInstance && classOf(self) !== target) {
      return mode.model(classOf(self)).deflater({ mode, tag })(self, run, depth);
    }
    if (tag === undefined) refuseUnmapped(plan);
    if (depth >= run.maxDepth) return run.tooDeep(self, depth);
    // In a union, its fields are all that tell which class a plain copy was made from.
    const lacking =
      mode.trial &&
      !isInstance &&
      !partial &&
      written.find(({ field, info }) => get(self, field.key) === undefined && info.required);
    if (lacking) return missing(lacking, {}, run, depth) || FAIL;
    // Another class's memory holds keys that this class knows nothing of.
    const remembered = (isInstance || classOf(self) === Object) && memory.get(self);
    if (!remembered) return undefined;
    if (remembered.mode) return writeBack(self, remembered, plan, mode, run, depth);
    const json = walkFields(self, run, depth);
    const kept = deflateKept(remembered.source, run, depth);
    if (json === FAIL || kept === FAIL) return FAIL;
    // Under another naming, a kept key could pass for a field.
    for (const { names } of bindings) putAt(kept as Dict, names[0]!, undefined);
    return withExtras(json as Dict, kept as Dict);
  };

  const compiled =
    mode.compile && plan.mapped && compileDeflater({ target, outlets, divert, resume });
  return (
    compiled || ((value, run, depth) => divert(value, run, depth) ?? walkFields(value, run, depth))
  );
}
