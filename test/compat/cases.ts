// Seeded classes, options and inputs for the differential tests.
import 'reflect-metadata';
import { inspect } from 'node:util';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';

const KEYS = ['a', 'b', 'c', '_d', 'e_f', '7', 'method', 'total'];
const GROUPS = [undefined, undefined, undefined, [], ['x'], ['y'], ['x', 'y']];
const SCALARS = [String, Number, Boolean, Date];

/** Shows key order, classes, holes and undefined values, all of which must agree. */
export const show = (value) => inspect(value, { depth: 12, breakLength: Infinity });

export class Cases {
  /** Every call of the program's own functions. Both libraries must make the same ones. */
  calls: string[] | undefined;
  classes: any[] = [];
  hasPromises = true;
  inputKeys = [...KEYS, 'toString'];

  constructor(private state: number) {}

  int(below: number) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor(((this.state >>> 8) / 2 ** 24) * below);
  }
  pick = (items) => items[this.int(items.length)];
  maybe = (value, oneIn = 4) => (this.int(oneIn) === 0 ? value : undefined);
  some = (most, make) => Array.from({ length: this.int(most + 1) }, make) as any[];
  /** Only the options that were picked, since an undefined one overrides its default. */
  options = (all) => Object.fromEntries(Object.entries(all).filter(([, x]) => x !== undefined));

  logged =
    (name, fn) =>
    (...args) => {
      this.calls?.push(`${name} ${inspect(args, { depth: 2, breakLength: Infinity })}`);
      return fn(...args);
    };

  later = (answer) => (this.hasPromises ? Promise.resolve(answer) : answer);

  defineClass() {
    const Parent = (this.classes.length > 0 && this.maybe(this.pick(this.classes))) || class {};
    const initial = this.options({ b: this.maybe('initial'), c: this.maybe([1], 8) });
    const Class = class extends Parent {
      constructor() {
        super();
        Object.assign(this, structuredClone(initial));
      }
    };
    Object.defineProperty(Class, 'name', { value: `Class${this.classes.length}` });
    const members = { method: { value: () => 'called' }, total: { get: () => 12 } };
    for (const [key, member] of Object.entries(members)) {
      if (this.int(3) === 0) Object.defineProperty(Class.prototype, key, member);
    }
    this.classes.push(Class);
    if (this.int(8) === 0) this.pick([Exclude, Expose])()(Class);
    for (let count = this.int(7); count > 0; count--) this.decorate(Class);
    return Class;
  }

  decorate(Class) {
    const key = this.pick(KEYS);
    const emitted = this.pick([
      ...SCALARS,
      Object,
      Array,
      Array,
      Set,
      Map,
      this.pick(this.classes),
    ]);
    Reflect.defineMetadata('design:type', emitted, Class.prototype, key);
    const nested = this.maybe([v.ValidateNested(), this.typeDecorator()], 3) ?? [];
    const others = [...this.some(2, () => this.transformer()), ...this.some(3, () => this.rule())];
    for (const apply of [...nested, ...others]) apply(Class.prototype, key);
  }

  transformer() {
    const sides = { toClassOnly: this.maybe(true), toPlainOnly: this.maybe(true) };
    const scope = { groups: this.pick(GROUPS), since: this.maybe(2, 6), until: this.maybe(3, 6) };
    const change = this.pick([
      ({ value }) => value,
      ({ value }) => [value],
      ({ value }) => value?.trim(),
      ({ obj }) => obj.a,
      ({ value }) => (value instanceof Map ? Object.fromEntries(value) : new Map([['a', value]])),
      () => undefined,
    ]);
    return this.pick([
      () => Exclude(sides),
      () => Expose({ ...sides, ...scope, name: this.maybe(this.pick(KEYS)) }),
      () => Expose(),
      () => Transform(this.logged('transform', change), { ...sides, ...scope }),
      () => this.typeDecorator(),
    ])();
  }

  typeDecorator() {
    const type = this.pick([...this.classes, ...this.classes, ...SCALARS, Buffer, Object]);
    const subTypes = this.classes.map((value) => ({ value, name: value.name }));
    const tagged = {
      discriminator: { property: 'a', subTypes },
      keepDiscriminatorProperty: this.maybe(true, 2),
    };
    const find = this.logged('type', () => type);
    return Type(this.int(10) === 0 ? undefined : find, this.maybe(tagged, 10));
  }

  rule() {
    const options = this.options({
      each: this.maybe(true),
      groups: this.pick(GROUPS),
      always: this.maybe(this.int(2) === 0, 8),
      message: this.maybe(this.pick(['$property of $target is $value', (a) => a.targetName]), 6),
      context: this.maybe({ code: this.int(9) }, 12),
      validateIf: this.maybe((_, value) => value !== 1, 12),
    });
    return this.pick([
      ...[v.IsString, v.IsInt, v.IsEmail, v.IsNotEmpty, v.IsArray, v.IsDate, v.IsDefined],
      ...[v.IsOptional, v.IsOptional, v.Allow, v.ValidateNested],
      (given) => v.Min(2, given),
      (given) => v.Length(2, 5, given),
      (given) =>
        v.ValidateIf(
          this.logged('if', (self) => !!self.a),
          given,
        ),
      (given) => (this.int(4) === 0 ? v.ValidatePromise(given) : v.IsBoolean(given)),
      (given) => this.customRule(given),
      (given) => this.customRule(given),
    ])(options);
  }

  customRule(options) {
    const answer = this.pick([
      (value) => value,
      (value) => value.length > 1,
      (value) => this.later(typeof value === 'string'),
      (value) => (value === 1 ? this.later(0) : true),
    ]);
    const validate = this.logged('rule', answer);
    const about = { name: this.pick(['one', 'two', undefined]), async: this.maybe(true) };
    if (this.int(2) === 0) return v.ValidateBy({ ...about, validator: { validate } }, options);
    class Constraint {
      validate = validate;
      defaultMessage = () => '$constraint1 refused $value';
    }
    v.ValidatorConstraint(about)(Constraint);
    return v.Validate(Constraint, ['it'], options);
  }

  transformOptions() {
    return this.options({
      strategy: this.maybe(this.pick(['excludeAll', 'exposeAll']), 8),
      excludeExtraneousValues: this.maybe(true, 8),
      excludePrefixes: this.maybe(['_'], 6),
      groups: this.pick(GROUPS),
      version: this.maybe(this.pick([1, 2, 3])),
      ignoreDecorators: this.maybe(true, 10),
      enableImplicitConversion: this.maybe(true, 3),
      enableCircularCheck: this.maybe(true, 12),
      exposeDefaultValues: this.maybe(true),
      exposeUnsetFields: this.maybe(false),
      targetMaps: this.maybe([{ target: this.classes[0], properties: { a: Number } }], 12),
    });
  }

  validatorOptions() {
    const flags = ['skipMissingProperties', 'skipNullProperties', 'skipUndefinedProperties'];
    flags.push('strictGroups', 'always', 'dismissDefaultMessages', 'stopAtFirstError');
    return this.options({
      ...Object.fromEntries(flags.map((flag) => [flag, this.maybe(true, 6)])),
      whitelist: this.maybe(true, 3),
      forbidNonWhitelisted: this.maybe(true, 3),
      forbidUnknownValues: this.maybe(false, 2),
      groups: this.pick(GROUPS),
      validationError: this.maybe({ target: this.maybe(false, 2), value: this.maybe(false, 2) }),
    });
  }

  /** A function that makes the same value anew, since both libraries may change their input. */
  object(depth = 0): () => any {
    const keys = this.some(
      7,
      () => this.maybe(this.pick(['constructor', '__proto__']), 40) ?? this.pick(this.inputKeys),
    );
    const entries = keys.map((key) => [key, this.value(depth + 1)] as const);
    const Class = this.maybe(this.pick(this.classes), 3);
    return () => {
      const object = Object.fromEntries(entries.map(([key, make]) => [key, make()]));
      return Class ? Object.setPrototypeOf(object, Class.prototype) : object;
    };
  }

  value(depth = 0): () => any {
    const kind = this.int(depth > 2 ? 6 : 12);
    if (kind < 6) {
      const texts = ['', 'text', ' 12 ', 'a@example.com', '2024-02-29', 'Class0', '$&'];
      const scalar = this.pick([...texts, 0, 1, 3, NaN, true, false, null, undefined]);
      return () => scalar;
    }
    if (kind < 9) return this.object(depth);
    const items = this.some(3, () =>
      this.int(2) ? this.object(depth + 1) : this.value(depth + 1),
    );
    const list = () => items.map((make) => make());
    if (kind < 11) return list;
    return this.pick([
      () => new Set(list()),
      () => new Map(list().map((item, index) => [KEYS[index], item])),
      () => Object.assign(list(), { 5: 'after a gap' }),
      () => new Date(5),
      () => Buffer.from('bytes'),
      () => Object.assign(Object.create(null), { a: 1 }),
      () => () => 'returned',
    ]);
  }

  /** Repeats a call until its loops are compiled. */
  async warmUp(make, call) {
    this.calls = undefined;
    await Promise.allSettled(Array.from({ length: 16 }, async () => call(make())));
    await new Promise(setImmediate);
  }

  /** All that a call does: its result or error, what it leaves of its input, and whom it calls. */
  async outcome(make, call) {
    this.calls = [];
    const input = make();
    let result;
    try {
      result = show(await call(input));
    } catch (error) {
      result = `threw ${Array.isArray(error) ? show(error) : error}`;
    }
    // An asynchronous rule may outlive a call that did not wait for it.
    await new Promise(setImmediate);
    return { result, input: show(input), calls: this.calls };
  }
}
