import * as transformer from 'class-transformer';
import { TransformOperationExecutor } from 'class-transformer/cjs/TransformOperationExecutor';
import * as validator from 'class-validator';
import { ValidationExecutor } from 'class-validator/cjs/validation/ValidationExecutor';
import * as compat from 'embody/compat';
import { Cases } from './cases';
import { expectEnough, seedsFor } from '../support/seeds';

const originals = { ...transformer, ...validator };
const SEEDS = 60;

/** Counts the calls of one of the originals' methods. */
function counter(prototype, method) {
  const original = prototype[method];
  const counts = { calls: 0 };
  beforeAll(() => {
    prototype[method] = function (...args) {
      counts.calls++;
      return original.apply(this, args);
    };
  });
  afterAll(() => void (prototype[method] = original));
  return counts;
}

/** Counts the runs of generated code. */
const compiled = { runs: 0 };
const RealFunction = Function;
beforeAll(() => {
  globalThis.Function = new Proxy(RealFunction, {
    construct: (_, source) => (values) => {
      const run = new RealFunction(...source)(values);
      return (...args) => (compiled.runs++, run(...args));
    },
  });
});
afterAll(() => void (globalThis.Function = RealFunction));

/** Compares both libraries on each call that `callsFor` gives, and counts the originals' work. */
async function compare(counts, callsFor, inputKeys?) {
  const work = { ours: 0, theirs: 0, threw: 0, compiled: 0, all: 0 };
  for (const seed of seedsFor(SEEDS)) {
    // The original searches every class on each call.
    (validator.getMetadataStorage() as any).validationMetadatas.clear();
    const cases = new Cases(seed * 7919);
    if (inputKeys) cases.inputKeys = inputKeys;
    for (let count = 0; count < 3; count++) cases.defineClass();
    for (let round = 0; round < 8; round++) {
      // Metadata may come after a class's first use.
      if (round === 5) cases.decorate(cases.pick(cases.classes));
      const make = cases.int(6) === 0 ? cases.value() : cases.object();
      for (const call of callsFor(cases)) {
        if (round % 2 === 1) await cases.warmUp(make, (input) => call(compat, input));
        compiled.runs = 0;
        const outcomes: any = {};
        for (const [name, library] of Object.entries({ theirs: originals, ours: compat })) {
          counts.calls = 0;
          outcomes[name] = await cases.outcome(make, (input) => call(library, input));
          work[name] += counts.calls;
        }
        expect({ seed, ...outcomes.ours }).toEqual({ seed, ...outcomes.theirs });
        work.all++;
        if (compiled.runs > 0) work.compiled++;
        if (outcomes.theirs.result.startsWith('threw')) work.threw++;
      }
    }
  }
  return work;
}

describe('class-transformer', () => {
  // The original's loop calls this for each key, and the planned one only for a `@Transform`.
  const keys = counter(TransformOperationExecutor.prototype, 'applyCustomTransformations');

  test('gives the same results, mostly without the original’s loop', async () => {
    const work = await compare(keys, (cases) => {
      const [Class, options] = [
        cases.pick(cases.classes),
        cases.maybe(0, 3) ?? cases.transformOptions(),
      ];
      const given = options || undefined;
      return [
        (library, input) => library.plainToInstance(Class, input, given),
        (library, input) => library.instanceToPlain(input, given),
        (library, input) => library.instanceToInstance(input, given),
      ];
    });
    expectEnough(work.theirs / 2, work.ours);
    expectEnough(work.compiled, work.all / 4);
    expectEnough(work.all / 4, work.threw);
  });

  // Given `toString`, the original would fill the function that the existing object inherits.
  test('and the same under the older names', () =>
    compare(
      keys,
      (cases) => {
        const [Class, options] = [cases.pick(cases.classes), cases.transformOptions()];
        return [
          cases.pick([
            (library, input) => library.plainToClassFromExist(new Class(), input, options),
            (library, input) => library.classToPlainFromExist(input, { a: { b: 1 } }, options),
            (library, input) => library.classToClassFromExist(input, new Class(), options),
            (library, input) => library.deserialize(Class, library.serialize(input), options),
            (library, input) => library.classToPlain(library.plainToClass(Class, input), options),
          ]),
        ];
      },
      ['a', 'b', 'c', '_d', 'method'],
    ));
});

describe('class-validator', () => {
  const properties = counter(ValidationExecutor.prototype, 'performValidations');

  // The original leaves promises unhandled when a call ends before they do.
  beforeAll(() => {
    Object.defineProperty(ValidationExecutor.prototype, 'awaitingPromises', {
      set(list) {
        list.push = (promise) => (
          promise.catch(() => {}),
          Array.prototype.push.call(list, promise)
        );
        Object.defineProperty(this, 'awaitingPromises', { value: list });
      },
    });
  });

  test('gives the same errors, mostly without the original’s loop', async () => {
    const work = await compare(properties, (cases) => {
      const Class = cases.pick(cases.classes);
      const options = cases.int(4) === 0 ? undefined : cases.validatorOptions();
      const isRaw = cases.int(3) === 0;
      const prepare = (input) => (isRaw ? input : transformer.plainToInstance(Class, input));
      return ['validateSync', cases.pick(['validate', 'validate', 'validateOrReject'])].map(
        (name) => (library, input) => library[name](prepare(input), options),
      );
    });
    expectEnough(work.theirs / 2, work.ours);
    expectEnough(work.compiled, work.all / 4);
    expectEnough(work.all / 2, work.threw);
  });
});
