// Where the guarantees end, as docs/start/security.md says. If one of these changes, so must the page.
import { spawnSync } from 'node:child_process';
import { inspect } from 'node:util';
import { Exclude } from 'class-transformer';
import { MaxLength, Min } from 'class-validator';
import { Attr, defineClass, Mapper, PartialType, plainMessages, t } from 'embody';
import { plainToInstance, validateSync } from 'embody/compat';
import { errorOf, issuesOf } from '../support/mapper';

function printedBy(program: string): string {
  const { stdout, stderr } = spawnSync(process.execPath, ['-e', program], { encoding: 'utf8' });
  return (stdout + stderr).trim();
}

describe('a hidden field', () => {
  const User = defineClass('User', { name: String, password: { type: String, output: false } });
  const json = { name: 'root', password: 'hunter2' };

  test('is seen by code that reads properties', () => {
    const user = Mapper.fromJSON(User, json);
    for (const view of [user, { ...user }, Object.entries(user), structuredClone(user)])
      expect(inspect(view)).toContain('hunter2');
  });

  test('is written by a getter that returns it, and by the class’s own toJSON', () => {
    class Leaky extends User {
      @Attr(String) get copy() {
        return this.password;
      }
      toJSON() {
        return { ...this };
      }
    }
    const user = Mapper.fromJSON(Leaky, json);
    expect(Mapper.toJSON(user)).toEqual({ name: 'root', copy: 'hunter2' });
    expect(JSON.stringify(user)).toContain('"password":"hunter2"');
  });

  test('is named in a schema for input, and not in one for output', () => {
    expect(Mapper.toJSONSchema(User).required).toEqual(['name', 'password']);
    expect(JSON.stringify(Mapper.toJSONSchema(User, { io: 'output' }))).not.toContain('password');
  });

  test('is read and written under storage, also with @Exclude', () => {
    const Row = defineClass('Row', { hash: String });
    Exclude()(Row.prototype, 'hash');
    const row = Mapper.fromJSON(Row, { hash: 'h' }, { storage: true });
    expect(Mapper.toJSON(row, { storage: true })).toEqual({ hash: 'h' });
    expect(Mapper.toJSON(row)).toEqual({});
  });
});

describe('@Exclude', () => {
  const writtenWith = (setUp: string) =>
    printedBy(`
      ${setUp};
      const { defineClass, Mapper } = require('embody/core');
      const User = defineClass('User', { password: String });
      require('class-transformer').Exclude({ toPlainOnly: true })(User.prototype, 'password');
      console.log(Mapper.stringify(Mapper.fromJSON(User, { password: 'a' })));`);

  test.each([
    ['embody/core', '{"password":"a"}'],
    ['embody/mini', '{"password":"a"}'],
    ['embody/mini/rules', '{}'],
    ['embody', '{}'],
  ])('with %s loaded gives %s', (entry, written) => {
    expect(writtenWith(`require('${entry}')`)).toBe(written);
  });

  test('from a second copy of class-transformer is not seen', () => {
    const withSecondCopy = `
      require('embody');
      const paths = () => Object.keys(require.cache).filter((path) => path.includes('class-transformer'));
      require('class-transformer');
      const first = Object.fromEntries(paths().map((path) => [path, require.cache[path]]));
      for (const path of paths()) delete require.cache[path];
      const { Exclude } = require('class-transformer');
      Object.assign(require.cache, first);
      require('class-transformer/cjs/decorators/exclude.decorator').Exclude = Exclude`;
    expect(writtenWith(withSecondCopy)).toBe('{"password":"a"}');
  });
});

test.each([
  ['embody', '[{"password":"a","admin":true},{"password":"a","admin":true}]'],
  ['embody/compat', '[{"password":"a"},{}]'],
  ['embody/register', '[{"password":"a"},{}]'],
])('with %s loaded, class-transformer’s own functions give %s', (entry, printed) => {
  const program = `
    require('${entry}');
    const { instanceToPlain, plainToInstance } = require('class-transformer');
    const User = require('embody').defineClass('User', {
      password: { type: String, output: false },
      admin: { type: Boolean, input: false, optional: true },
    });
    const user = plainToInstance(User, { password: 'a', admin: true });
    console.log(JSON.stringify([{ ...user }, instanceToPlain(user)]));`;
  expect(printedBy(program)).toBe(printed);
});

describe('a secret field', () => {
  const holding = (field: object, options = {}) =>
    defineClass('Login', { key: { type: String, secret: true, ...field } }, options);
  const refuse = (value: unknown) => {
    throw new Error(`bad ${value}`);
  };

  test.each([
    ['its example', { example: 'shown' }],
    ['its description', { description: 'shown' }],
    ['its allowed values', { type: t.enum(['shown', 'other']) }],
    [
      'the defaults of a class within it',
      { type: defineClass('Inner', { a: { type: String, default: 'shown' } }) },
    ],
  ])('has %s in a schema', (_, field) => {
    expect(JSON.stringify(Mapper.toJSONSchema(holding(field)))).toContain('shown');
  });

  test('has its keys in an issue’s path', () => {
    const Login = holding({ type: t.record(t.int) });
    expect(issuesOf(() => Mapper.fromJSON(Login, { key: { shown: 'x' } }))).toEqual([
      'type at $.key.shown',
    ]);
  });

  test('has what its coercion throws only in a cause that is not enumerable', () => {
    const error = errorOf(() => Mapper.fromJSON(holding({ coerce: refuse }), { key: 'hunter2' }));
    expect(error.message + JSON.stringify(error.issues)).not.toContain('hunter2');
    expect(error.issues[0].cause).toHaveProperty('message', 'bad hunter2');
  });

  test.each(['after', 'create'])('is shown if %s puts it in an error', (hook) => {
    const Login = holding({}, { [hook]: ({ key }) => refuse(key) });
    expect(() => Mapper.fromJSON(Login, { key: 'hunter2' })).toThrow('bad hunter2');
  });
});

describe('a message quotes', () => {
  const long = 'x'.repeat(300);
  const quotedLength = (work: () => unknown) => /x{2,}/.exec(errorOf(work).message)?.[0].length;

  test('40 characters of a bad value, and none under plainMessages', () => {
    expect(quotedLength(() => Mapper.fromJSON([t.int], [long]))).toBe(40);
    const options = { messages: plainMessages };
    expect(quotedLength(() => Mapper.fromJSON([t.int], [long], options))).toBeUndefined();
  });

  test('100 for $value in a rule’s own message, under plainMessages too', () => {
    const rules = [MaxLength(2, { message: '$value is too long' })];
    const Note = defineClass('Note', { text: { type: String, rules } });
    for (const options of [{}, { messages: plainMessages }])
      expect(quotedLength(() => Mapper.fromJSON(Note, { text: long }, options))).toBe(100);
  });
});

describe('a protected field', () => {
  const fields = {
    admin: { type: Boolean, input: false, default: false },
    serial: { type: t.int, readonly: true, default: 0 },
    level: { type: t.int, groups: ['staff'], default: 0 },
  } as const;
  const User = defineClass('User', { ...fields, name: String });
  const props = { admin: true, serial: 1, level: 1, name: 'root' };

  test('is set by create if it is input: false, and by clone in any case', () => {
    expect({ ...Mapper.create(User, props) }).toEqual({ ...props, level: 0 });
    expect({ ...Mapper.clone(Mapper.fromJSON(User, { name: 'a' }), props) }).toEqual(props);
  });

  test('is not set under lossless, but what was sent for it is written back unchecked', () => {
    const user = Mapper.fromJSON(User, { name: 'root', admin: 'yes' }, { lossless: true });
    expect(user.admin).toBe(false);
    expect(Mapper.toJSON(user)).toEqual({ name: 'root', admin: 'yes' });
  });

  test('starts afresh in another member of a union, where a readonly one may be sent', () => {
    const Robot = defineClass('Robot', { ...fields, model: String });
    const Seat = defineClass('Seat', { holder: t.union(User, Robot) });
    const seat = Mapper.create(Seat, { holder: props }, { groups: ['staff'] });
    Mapper.patch(seat, { holder: { model: 'm', serial: 9 } });
    expect({ ...seat.holder }).toEqual({ admin: false, serial: 9, level: 0, model: 'm' });
  });
});

describe('checks', () => {
  const fields = {
    size: { type: t.int, rules: [Min(1)] },
    even: t.refine(t.int, (n) => n % 2 === 0),
  };
  const after = ({ size }) => {
    if (size === 13) throw new Error('unlucky');
  };
  const Box = defineClass('Box', fields, { after });
  const json = { size: 1, even: 2 };

  test('of an assigned plain field are left to toJSON, which checks only the type', () => {
    const written = (edit: object) =>
      Mapper.toJSON(Object.assign(Mapper.fromJSON(Box, json), edit));
    expect(issuesOf(() => written({ size: 'x' }))).toEqual(['type at $.size']);
    for (const edit of [{ size: 0 }, { even: 1 }, { size: 13 }])
      expect(written(edit)).toEqual({ ...json, ...edit });
  });

  test('of a checked write do not include after', () => {
    const box = Mapper.fromJSON(defineClass('Box', fields, { after, checkWrites: true }), json);
    expect(issuesOf(() => (box.size = 0))).toEqual(['constraint at $.size']);
    expect(() => (box.size = 13)).not.toThrow();
  });

  test('by after are skipped for a PartialType, and made when it is applied', () => {
    const update = Mapper.fromJSON(PartialType(Box), { size: 13 });
    expect(() => Mapper.patch(Mapper.fromJSON(Box, json), update)).toThrow('unlucky');
  });

  test('by rules are left to validate under embody/compat', () => {
    expect(validateSync(plainToInstance(Box, { ...json, size: 0 }))).toHaveLength(1);
  });
});

test.each<[string, any, string, string]>([
  ['digits past a double', Number, '9007199254740993', '9007199254740992'],
  ['an offset', Date, '"2022-08-20T18:00:00+02:00"', '"2022-08-20T16:00:00.000Z"'],
  ['microseconds', Date, '"2022-08-20T16:00:00.123456Z"', '"2022-08-20T16:00:00.123Z"'],
  ['the time of a date', t.date({ format: 'date' }), '"2022-08-20T16:00:00Z"', '"2022-08-20"'],
  ['a repeated element', t.set(t.int), '[1,1]', '[1]'],
  ['an unknown member', t.enum(['a'], { fallback: 'other' }), '"b"', '"other"'],
])('a type drops %s, unless the read is lossless', (_, type, sent, written) => {
  const Row = defineClass('Row', { v: type });
  const again = (options = {}) => Mapper.stringify(Mapper.parse(Row, `{"v":${sent}}`, options));
  expect(again()).toBe(`{"v":${written}}`);
  expect(again({ lossless: true })).toBe(`{"v":${sent}}`);
});

test('of two equal keys in a text, the last wins', () => {
  expect(Mapper.parse(defineClass('Row', { v: t.int }), '{"v":1,"v":2}').v).toBe(2);
});

test('maxBytes limits text, and neither parsed values nor forms', () => {
  const Note = defineClass('Note', { text: String });
  const json = { text: 'x'.repeat(100) };
  const mapper = new Mapper({ maxBytes: 10 });
  expect(issuesOf(() => mapper.parse(Note, JSON.stringify(json)))).toEqual(['limit at $']);
  expect(mapper.fromJSON(Note, json).text).toBe(json.text);
  expect(mapper.fromForm(Note, new URLSearchParams(json)).text).toBe(json.text);
});

test('generated code holds nothing from the input', () => {
  const Row = defineClass('Row', { declared: String, counts: t.record(t.int) });
  const generate = jest.spyOn(globalThis, 'Function');
  const json = { declared: 'SENT', counts: { SENT: 1 }, SENT: 1 };
  Mapper.stringify(Mapper.fromJSON(Row, json, { unknownKeys: 'keep' }));
  const source = generate.mock.calls.join();
  generate.mockRestore();
  expect(source).toContain('declared');
  expect(source).not.toContain('SENT');
});

test('if class-validator moves its rules, only embody/compat notices', () => {
  const moved = `
    const validator = require('class-validator');
    const { defineClass, Mapper } = require('embody');
    const Box = defineClass('Box', { size: Number });
    validator.Min(1)(Box.prototype, 'size');
    const storage = validator.getMetadataStorage();
    require('class-validator/cjs/metadata/MetadataStorage').getMetadataStorage = () => storage;
    delete globalThis.classValidatorMetadataStorage;`;
  expect(printedBy(`${moved} console.log(Mapper.tryFromJSON(Box, { size: 0 }).ok)`)).toBe('true');
  expect(printedBy(`${moved} require('embody/compat')`)).toContain(
    'DefinitionError: embody cannot work safely with this class-validator',
  );
});

describe('embody/nest', () => {
  const printedAfter = (change: string, use = '') =>
    spawnSync(
      process.execPath,
      [
        '--input-type=module',
        '-e',
        `import * as nest from '@nestjs/common'; ${change};
         const ours = await import('embody/nest'); ${use}`,
      ],
      { encoding: 'utf8' },
    );

  test.each([
    ['ValidationPipe', 'delete nest.ValidationPipe.prototype.toValidate', ''],
    [
      'ClassSerializerInterceptor',
      'nest.ClassSerializerInterceptor.prototype.serialize = (value) => value',
      'new ours.ClassSerializerInterceptor()',
    ],
    [
      'ParseArrayPipe',
      '',
      'Object.setPrototypeOf(ours.ParseArrayPipe, Object); new ours.ParseArrayPipe()',
    ],
  ])('refuses a %s that has changed', (name, change, use) => {
    expect(printedAfter(change, use).stderr).toContain(
      `DefinitionError: embody cannot work safely with this @nestjs/common: it expects that ${name}`,
    );
  });

  test('makes class-transformer’s own functions leave out hidden and protected fields', () => {
    const use = `
      const { instanceToPlain, plainToInstance } = await import('class-transformer');
      const User = (await import('embody')).defineClass('User', {
        password: { type: String, output: false },
        admin: { type: Boolean, input: false, optional: true },
      });
      const user = plainToInstance(User, { password: 'a', admin: true });
      console.log(JSON.stringify([{ ...user }, instanceToPlain(user)]));`;
    expect(printedAfter('', use).stdout.trim()).toBe('[{"password":"a"},{}]');
  });
});
