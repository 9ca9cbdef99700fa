import { bindingsOf } from '../fields/binding.js';
import { stateOf } from '../fields/managed.js';
import { construct, refuseConstructor } from '../metadata/construct.js';
import type { Plan } from '../metadata/plan.js';
import { refuse } from '../support/errors.js';
import { type Dict, hasFields, isPlain } from '../support/objects.js';
import { FAIL, type Scope, type Step } from '../types/converter.js';
import { memory } from '../types/memory.js';
import type { Run } from '../types/run.js';
import { ruleCheckOf } from './check-rules.js';
import { compileInflater } from './compile.js';
import { createFrom } from './create.js';
import { remember } from './lossless.js';
import type { InflateProgram } from './program.js';
import { slotOf } from './slots.js';
import { unknownKeyHandler } from './unknown-keys.js';

export function refuseUnmapped(plan: Plan): void {
  const problem =
    'it has no fields. Decorate them, as in @Attr(String) name, or map it with t.codec';
  refuse(plan.name, plan.mapped ? [] : [problem]);
}

function programOf(plan: Plan, { mode, tag, partial }: Scope): InflateProgram {
  const { create, after, unknownKeys = mode.unknownKeys } = plan.options;
  const receiver = partial ? 'partial' : create ? 'draft' : 'instance';
  const bindings = bindingsOf(plan, mode);
  const slots = bindings.map((binding) => slotOf(binding, receiver));
  const defaulted = partial
    ? []
    : slots.filter(({ binding }) => binding.field.default !== undefined);
  const checkRules = ruleCheckOf(bindings, receiver);
  const checkCreated = create && ruleCheckOf(bindings, 'instance');
  const managed = !partial && plan.fields.some((field) => field.managed);
  const lossless = mode.lossless && !mode.byKey && !partial;
  const policy = lossless && unknownKeys === 'keep' ? 'ignore' : unknownKeys;
  const handleKeys = unknownKeyHandler(plan.name, bindings, policy, tag);

  function begin(self: Dict, run: Run): Dict {
    if (managed)
      Object.assign(stateOf(self, plan, run.settings), { settings: run.settings, built: false });
    return self;
  }

  const finish: InflateProgram['finish'] = (filled, input, filledWell, mark, run, depth) => {
    let self = filled;
    let ok = filledWell;
    for (const slot of defaulted) ok &&= slot.fillDefault(self, input, run, depth);
    if (ok && receiver === 'draft') {
      const made = createFrom(self, plan, bindings, input, run, depth);
      if (made === FAIL) return FAIL;
      self = begin(made, run);
    }
    if (!run.unruled)
      (self === filled ? checkRules : checkCreated)?.(self, input, run, depth, mark);
    const kept = handleKeys?.(input, run, depth);
    // A broken rule alone leaves the instance whole, so that its owner's rules can still run.
    if (run.issues.length > mark)
      return run.stops(input, depth) || !ok || kept === FAIL ? FAIL : self;
    // Another class's instance is no JSON: its properties may be secrets.
    const isJSON = (kept || lossless) && (isPlain(input) || !mode.modelOf(input));
    if (kept && isJSON) memory.set(self, { source: kept as Dict });
    if (lossless && isJSON && !remember(self, input, bindings, mode, run, depth)) return FAIL;
    if (after && !partial && run.call(after, self, depth, 'constraint') === FAIL) return FAIL;
    if (managed) stateOf(self, plan, run.settings).built = true;
    return self;
  };

  const needsFinish =
    create || after || managed || lossless || handleKeys || checkRules || defaulted.length > 0;
  return {
    slots,
    admit(value, run, depth) {
      if (!isPlain(value)) {
        if (!partial && value instanceof plan.target) return value;
        if (!hasFields(value)) return run.mismatch(depth, `an object (${plan.name})`, value);
      }
      return depth >= run.maxDepth ? run.tooDeep(value, depth) : undefined;
    },
    start(run) {
      if (tag === undefined) refuseUnmapped(plan);
      return receiver === 'instance' ? begin(construct(plan), run) : {};
    },
    constructs: receiver === 'instance' && !managed && plan.mapped ? plan.target : undefined,
    refuse: (cause) => refuseConstructor(plan, cause),
    finish: needsFinish ? finish : undefined,
    resume(index, self, input, mark, run, depth) {
      if (run.stops(input, depth)) return FAIL;
      for (const slot of slots.slice(index + 1)) {
        if (!slot.fill(self, input, run, depth) && run.stops(input, depth)) return FAIL;
      }
      return needsFinish ? finish(self, input, false, mark, run, depth) : FAIL;
    },
  };
}

const walkInflater =
  ({ slots, admit, start, finish, resume }: InflateProgram): Step =>
  (value, run, depth) => {
    const early = admit(value, run, depth);
    if (early !== undefined) return early;
    const input = value as Dict;
    const mark = run.issues.length;
    const self = start(run);
    for (let index = 0; index < slots.length; index++) {
      if (!slots[index]!.fill(self, input, run, depth))
        return resume(index, self, input, mark, run, depth);
    }
    return finish ? finish(self, input, true, mark, run, depth) : self;
  };

export function classInflater(plan: Plan, scope: Scope): Step {
  const program = programOf(plan, scope);
  const inflate = (scope.mode.compile && compileInflater(program)) || walkInflater(program);
  if (!scope.mode.trial) return inflate;
  return (value, run, depth) => run.once([inflate, value], depth, () => inflate(value, run, depth));
}
