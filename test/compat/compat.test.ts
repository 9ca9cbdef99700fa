import { execFileSync } from 'node:child_process';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage';
import * as v from 'class-validator';
import { Attr, DefinitionError, Mapper, MappingError, Model, t } from 'embody';
import {
  instanceToInstance,
  instanceToPlain,
  plainToClassFromExist,
  plainToInstance,
  validate,
  validateOrReject,
  validateSync,
} from 'embody/compat';

describe('classes without embody’s decorators', () => {
  test('metadata that is written straight into the tables after first use counts', () => {
    class Secret {
      @Exclude() token = 'x';
    }
    class Copy {
      token = 'x';
    }
    expect(instanceToPlain(new Copy())).toEqual({ token: 'x' });
    const table = defaultMetadataStorage._excludeMetadatas;
    table.set(Copy, table.get(Secret));
    expect(instanceToPlain(new Copy())).toEqual({});
  });

  test('a constraint class comes from the container each time, whatever its name', () => {
    @v.ValidatorConstraint()
    class CustomConstraint {
      constructor(readonly verdict = false) {}
      validate() {
        return this.verdict;
      }
    }
    class Dto {
      @v.Validate(CustomConstraint) a = 1;
    }
    expect(validateSync(new Dto())).toHaveLength(1);
    const get = (type) => (type === CustomConstraint ? new CustomConstraint(true) : undefined);
    v.useContainer({ get }, { fallback: true });
    expect(validateSync(new Dto())).toEqual([]);
    v.useContainer(undefined as any);
  });

  test('options that change between calls are followed', () => {
    class Dto {
      @Expose({ groups: ['admin'] }) role = 'root';
    }
    const options = { groups: ['admin'] };
    expect(instanceToPlain(new Dto(), options)).toEqual({ role: 'root' });
    options.groups[0] = 'guest';
    expect(instanceToPlain(new Dto(), options)).toEqual({});
  });

  test('it works where code generation is forbidden', () => {
    const program = `
      const { Type } = require('class-transformer');
      const { defineClass } = require('embody');
      const compat = require('embody/compat');
      const Login = defineClass('Login', { at: Date });
      class User {}
      Type(() => Login)(User.prototype, 'login');
      require('class-validator').IsInt()(User.prototype, 'age');
      const json = { age: 'x', login: { at: '2024-02-29' } };
      const users = compat.plainToInstance(User, Array(40).fill(json));
      const [error] = users.map((user) => compat.validateSync(user)).at(-1);
      console.log(compat.serialize(users.at(-1)), error.constraints.isInt);`;
    const flags = ['--disallow-code-generation-from-strings', '-e', program];
    expect(execFileSync(process.execPath, flags, { encoding: 'utf8' })).toBe(
      '{"age":"x","login":{"at":"2024-02-29T00:00:00.000Z"}} age must be an integer number\n',
    );
  });
});

describe('classes with embody’s decorators', () => {
  @Model({ naming: 'snake_case' })
  class Login {
    @Attr(t.int, { input: false }) userId = 0;
    @Attr(String) @v.IsEmail() eMail!: string;
    @Attr(String, { output: false }) @v.MinLength(4) password!: string;
  }
  class Account {
    plain?: unknown;
    @v.ValidateNested() @Type(() => Login) logins!: Login[];
  }
  const json = { user_id: 9, e_mail: 'a@example.com', password: 'hunter2' };
  const written = { user_id: 0, e_mail: 'a@example.com' };
  const login = () => Mapper.fromJSON(Login, json);

  test('are inflated by the mapper inside others', () => {
    const account = plainToInstance(Account, { plain: 1, logins: [json] });
    expect(account).toEqual({ plain: 1, logins: [login()] });
    expect(account.logins[0]).toBeInstanceOf(Login);
    expect(plainToInstance(Login, [json, null])).toEqual([login(), null]);
  });

  test.each([{}, { enableCircularCheck: true }, { ignoreDecorators: true }])(
    'keep their secrets wherever they lie, under %j',
    (options) => {
      class Other {}
      class Holder {
        @Type(() => Other) mistyped = login();
        @Type(() => Login) row = { ...login() };
        @Transform(() => [login()]) made = 1;
        within = { set: new Set([login()]), map: new Map([['key', login()]]) };
      }
      expect(instanceToPlain(new Holder(), options)).toEqual({
        mistyped: written,
        row: written,
        made: [written],
        within: { set: [written], map: { key: written } },
      });
    },
  );

  test.each([
    [{ excludeExtraneousValues: true }, ['_id', 'name', 'role']],
    [{ strategy: 'excludeAll' as const }, ['_id', 'name', 'role']],
    [{ excludePrefixes: ['_'] }, ['name', 'role', 'token']],
    [{}, ['_id', 'name', 'role', 'token']],
  ])('leave out what %j left out before', (options, keys) => {
    class Staff {
      @Attr(String) _id!: string;
      @Attr(String) name!: string;
      @Expose() role!: string;
      @v.IsOptional() @v.IsString() token?: string;
    }
    class Shop {
      @Attr(Staff) owner!: Staff;
    }
    const owner = { _id: '1', name: 'Ada', role: 'root', token: 'secret' };
    const expected = { owner: Object.fromEntries(keys.map((key) => [key, owner[key]])) };
    expect(plainToInstance(Shop, { owner }, options)).toEqual(expected);
    expect(instanceToPlain(plainToInstance(Shop, { owner }), options)).toEqual(expected);
  });

  test('@Expose() on a class outweighs the strategy, but not excludeExtraneousValues', () => {
    @Model()
    @Expose()
    class Open {
      @v.IsInt() size = 1;
    }
    expect(instanceToPlain(new Open(), { strategy: 'excludeAll' })).toEqual({ size: 1 });
    expect(instanceToPlain(new Open(), { excludeExtraneousValues: true })).toEqual({});
  });

  test('keep their secrets after a use that came before their decorators', () => {
    class Key {
      token = 'secret';
    }
    expect(instanceToPlain(new Key())).toEqual({ token: 'secret' });
    Attr(String, { output: false })(Key.prototype, 'token');
    expect(instanceToPlain(new Key())).toEqual({});
  });

  test('validate checks a field of any group if it is there, and shows no secret within it', () => {
    class Desk {
      @Attr(Login, { groups: ['admin'] }) login!: Login;
    }
    const deskOf = (login) => plainToInstance(Desk, { login }, { groups: ['admin'] });
    expect(validateSync(new Desk())).toEqual([]);
    expect(validateSync(new Desk(), { groups: ['admin'] })).toEqual([]);
    expect(validateSync(deskOf(json))).toEqual([]);
    const errors = validateSync(deskOf({ ...json, e_mail: 'x' }));
    expect(errors[0].children![0].constraints).toHaveProperty('isEmail');
    expect(JSON.stringify(errors)).not.toContain('hunter2');
    const [mistyped] = validateSync(Object.assign(new Desk(), { login: 1 }));
    expect(mistyped.constraints).toHaveProperty('type');
  });

  test.each([
    [{}, ['always', 'created']],
    [{ groups: [] }, ['always', 'created']],
    [{ groups: ['create'] }, ['created']],
    [{ strictGroups: true }, ['always']],
  ])('validate chooses their rules by %j as class-validator does', (options, failed) => {
    @Model()
    class Counts {
      @v.Min(1) always = 0;
      @v.Min(1, { groups: ['create'] }) created = 0;
    }
    for (const check of [validateSync, v.validateSync]) {
      expect(check(new Counts(), options).map(({ property }) => property)).toEqual(failed);
    }
  });

  test('are copied whole, and patched', () => {
    const original = Object.assign(login(), { userId: 5 });
    const [copy] = instanceToInstance([original]);
    expect(copy).toStrictEqual(original);
    expect(copy).not.toBe(original);
    expect(plainToClassFromExist(original, { user_id: 1, e_mail: 'b@example.com' })).toEqual({
      ...copy,
      eMail: 'b@example.com',
    });
  });

  test('a wrong type throws every issue, with its whole path', () => {
    const logins = [{ ...json, e_mail: 1 }, json, { password: 'x' }];
    const call = () => plainToInstance(Account, { logins });
    expect(call).toThrow(MappingError);
    expect(call).toThrow(
      /^\$\.logins\[0\]\.e_mail: expected a string, got 1.*\n\$\.logins\[2\]\.e_mail: .* missing$/,
    );
  });

  test('rules are left to validate, whose errors name them and hold no secret', async () => {
    const account = plainToInstance(Account, { logins: [{ e_mail: 'x', password: 'abc' }] });
    const errors = await validate(account);
    expect(validateSync(account)).toEqual(errors);
    await expect(validateOrReject(account)).rejects.toEqual(errors);
    const own = errors[0].children![0].children!;
    expect(own[0]).toBeInstanceOf(v.ValidationError);
    expect(own).toEqual([
      { property: 'e_mail', children: [], constraints: { isEmail: 'eMail must be an email' } },
      { property: 'password', children: [], constraints: { minLength: expect.any(String) } },
    ]);
  });

  test('validate checks the types of an instance that was filled by hand', () => {
    class Line {
      @Attr([t.int]) sizes!: number[];
      @Attr(String) sku!: string;
    }
    const errors = validateSync(Object.assign(new Line(), { sizes: [1, 'x'] }));
    expect(errors.map(String).join('')).toMatch(/sizes\[1\] has failed .*: type/);
    expect(errors[0].children![0].value).toBe('x');
    expect(errors[1].constraints).toEqual({
      isDefined: 'sku: expected a string, but the key is missing',
    });
    expect(validateSync(plainToInstance(Line, { sizes: [], sku: 'a' }))).toEqual([]);
  });

  test('asynchronous rules are awaited, and what a rule throws is thrown', async () => {
    const failure = new Error('the database is down');
    const isFree = (name) => {
      if (name === 'down') throw failure;
      return Promise.resolve(name !== 'root');
    };
    class Name {
      @Attr(String)
      @v.ValidateBy({ name: 'isFree', async: true, validator: { validate: isFree } })
      name!: string;
    }
    class Owner {
      @v.ValidateNested() @Type(() => Name) own!: Name;
    }
    const ownerOf = (name) => plainToInstance(Owner, { own: { name } });
    expect(await validate(ownerOf('guest'))).toEqual([]);
    const [error] = await validate(ownerOf('root'));
    expect(error.children![0].constraints).toEqual({ isFree: '' });
    expect(() => validate(ownerOf('down'))).toThrow(failure);
    expect(() => validateSync(ownerOf('guest'))).toThrow(DefinitionError);
  });

  test('an issue has the name of its rule, but not among its keys', () => {
    const result: any = Mapper.tryFromJSON(Login, { ...json, e_mail: 'x' });
    const [issue] = result.error.issues;
    expect(issue.rule).toBe('isEmail');
    expect(Object.keys(issue)).toEqual(['path', 'code', 'message']);
  });
});

test('a Map that a @Transform turns into an object has @Type applied to its values', () => {
  class Scores {
    @Transform(({ value }) => Object.fromEntries(value))
    @Type(() => Number)
    byName: unknown = new Map([['a', '1']]);
  }
  expect(instanceToPlain(new Scores())).toEqual({ byName: { a: 1 } });
});
