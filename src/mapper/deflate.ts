import { type Binding, bindingsOf, drain } from '../fields/binding.js';
import type { Plan } from '../metadata/plan.js';
import { putAt, withExtras } from '../support/key-paths.js';
import { classOf, type Dict, get, hasFields, isBuiltInKey } from '../support/objects.js';
import { FAIL, type Scope, type Step } from '../types/converter.js';
import { memory } from '../types/memory.js';
import { copyJSON } from '../types/unknown.js';
import { compileDeflater } from './compile.js';
import { refuseUnmapped } from './inflate.js';
import { writeBack } from './lossless.js';
import type { Outlet } from './program.js';
import { missing } from './slots.js';

function outletOf(binding: Binding): Outlet {
  const { field, type, names } = binding;
  const deflate = binding.shortcut('deflater');
  const simple = !(field.managed || field.backing || field.adapt || isBuiltInKey(field.key));
  return {
    key: field.key,
    name: names[0]!,
    direct: simple ? { inline: type.inline, deflate } : undefined,
    drain: (self, run, depth) => drain(binding, self, run, depth),
  };
}

export function classDeflater(plan: Plan, { mode, tag, partial }: Scope): Step {
  const { target } = plan;
  const written = bindingsOf(plan, mode).filter(({ writes }) => writes);
  const outlets = written.map(outletOf);

  const walkFields: Step = (value, run, depth) => {
    const json: Dict = {};
    let ok = true;
    for (const outlet of outlets) {
      const item = outlet.drain(value as Dict, run, depth);
      if (item === FAIL) {
        if (run.stops(value, depth)) return FAIL;
        ok = false;
      } else if (item !== undefined) putAt(json, outlet.name, item);
    }
    return ok ? json : FAIL;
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
    const kept = copyJSON(remembered.source, run, depth);
    return json === FAIL || kept === FAIL ? FAIL : withExtras(json as Dict, kept as Dict);
  };

  const compiled = mode.compile && plan.mapped && compileDeflater({ target, outlets, divert });
  return (
    compiled || ((value, run, depth) => divert(value, run, depth) ?? walkFields(value, run, depth))
  );
}
