import { Expose, plainToInstance, Type } from 'class-transformer';
import * as validator from 'class-validator';
import {
  IsDefined,
  IsEmail,
  IsInt,
  IsNumber,
  IsOptional,
  IsString,
  Length,
  Min,
  MinLength,
  registerDecorator,
  useContainer,
  Validate,
  ValidateIf,
  ValidateNested,
  validateSync,
  ValidatorConstraint,
} from 'class-validator';
import { Attr, Coerce, DefinitionError, Lazy, Model, Obj, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';
import { RULE_SAMPLES } from './rule-samples';

const flatten = (errors: validator.ValidationError[], path: string[] = []) =>
  errors.flatMap(({ property, constraints = {}, children = [] }) => [
    ...Object.values(constraints).map((message) => `${[...path, property].join('.')}: ${message}`),
    ...flatten(children, [...path, property]),
  ]);

/** Checks that embody and validateSync say the same, and gives what they said. */
function agreed(Dto, input, groups?: string[]): string[] {
  const theirs = flatten(
    validateSync(plainToInstance(Dto, input) as object, { groups, forbidUnknownValues: false }),
  );
  const result = mapper.tryFromJSON(Dto, input, { groups });
  const issues = result.ok ? [] : result.error.issues;
  expect(issues.filter(({ code }) => code !== 'constraint')).toEqual([]);
  expect(issues.map(({ path, message }) => `${path.join('.')}: ${message}`).sort()).toEqual(
    [...theirs].sort(),
  );
  return theirs;
}

describe('every validation decorator', () => {
  test('has a sample', () => {
    const tested = [
      'Allow',
      'IsOptional',
      'Validate',
      'ValidateBy',
      'ValidateIf',
      'ValidateNested',
      'ValidatePromise',
      'ValidatorConstraint',
    ];
    const isDecorator = ([name, value]) =>
      /^[A-Z][a-z]/.test(name) && typeof value === 'function' && !/^class/.test(String(value));
    const exported = Object.entries(validator)
      .filter(isDecorator)
      .map(([name]) => name);
    expect([...Object.keys(RULE_SAMPLES), ...tested].sort()).toEqual(exported.sort());
  });

  test.each(Object.entries(RULE_SAMPLES))(
    '%s agrees with validateSync',
    (name, [passing, failing, ...args]) => {
      class Dto {}
      class Each {}
      validator[name](...args)(Dto.prototype, 'x');
      // The options always come last, after any optional arguments.
      const arity = Math.max(args.length, validator[name].length - 1);
      validator[name](...Array.from({ length: arity }, (_, i) => args[i]), { each: true })(
        Each.prototype,
        'x',
      );
      expect(agreed(Dto, { x: passing })).toEqual([]);
      expect(agreed(Dto, { x: failing })).toHaveLength(1);
      for (const x of [undefined, null, '', 5, [], {}]) agreed(Dto, { x });
      for (const x of [[passing], [passing, failing], failing]) agreed(Each, { x });
    },
  );
});

@ValidatorConstraint({ name: 'differs' })
class Differs {
  validate(value, { object, constraints }) {
    return value !== object[constraints[0]];
  }
  defaultMessage() {
    return '$target.$property ($value) must differ from $constraint1';
  }
}

class Address {
  @Length(2, 4) @IsString() zip!: string;
}
class Base {
  @MinLength(3, { groups: ['create'] }) @IsString({ always: true }) name!: string;
  @Min(18) @IsOptional() age?: number;
}
class Signup extends Base {
  @Min(21, { message: ({ value }) => `${value} is too young` }) age?: number = undefined;
  @Validate(Differs, ['name']) @IsDefined() nick!: string;
  @IsEmail({}, { each: true }) @IsOptional({ groups: ['update'] }) emails!: string[];
  @validator.Allow() ships?: boolean;
  @ValidateIf((o) => o.ships) @ValidateNested() @Type(() => Address) address!: Address;
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Address) others?: Address[];
  @IsInt({ validateIf: (o) => o.ships }) parcels?: number;
}

describe.each([[undefined], [['create']], [['update']]])('with the groups %j', (groups) => {
  const good = { name: 'Abc', nick: 'n', emails: ['a@example.com'] };
  test.each([
    {},
    good,
    { ...good, name: 'n', age: 19 },
    { ...good, age: null, emails: null, nick: null },
    { ...good, emails: ['a@example.com', 'b'] },
    { ...good, ships: false, address: { zip: 1 }, parcels: 'x' },
    ...(groups
      ? []
      : [
          { ...good, ships: true, address: { zip: 1 }, parcels: 'x' },
          { ...good, ships: true, address: 'x', parcels: 1 },
          { ...good, others: [{ zip: 'ab' }, { zip: 'abcde' }, {}] },
        ]),
  ])('conditions, inheritance, nesting and custom constraints agree on %j', (input) => {
    agreed(Signup, input, groups);
  });
});

describe('beside embody’s decorators', () => {
  const parse = jest.fn((text: string) => text.trim());
  @Model({ naming: 'snake_case' })
  class Account {
    @Coerce @IsEmail() @Attr(String) mainEmail!: string;
    @Lazy @Coerce(parse) @MinLength(3) @Attr(String) bio!: string;
    @IsOptional() @Min(1) @Attr(t.int) rank?: number;
    @Attr(String, {
      output: false,
      optional: true,
      rules: [MinLength(8, { message: '$value is short' })],
    })
    password?: string;
    @Obj(Address, { optional: true }) home?: Address;
  }
  const good = { main_email: 'a@example.com', bio: 'x' };

  test('rules report at the JSON path, and keep secrets', () => {
    const { issues } = errorOf(() =>
      mapper.fromJSON(Account, {
        ...good,
        main_email: 'a',
        rank: 0,
        password: 'abc',
        home: { zip: 'a' },
      }),
    );
    expect(issues.map(({ path, message }) => [path.join('.'), message])).toEqual([
      ['home.zip', 'zip must be longer than or equal to 2 characters'],
      ['main_email', 'mainEmail must be an email'],
      ['rank', 'rank must not be less than 1'],
      ['password', '*** is short'],
    ]);
    expect(issuesOf(() => mapper.fromJSON(Account, { ...good, main_email: {} }))).toEqual([
      'type at $.main_email',
    ]);
  });

  test('a lazy field is not forced by its rules, and is checked when it resolves', () => {
    parse.mockClear();
    const account = mapper.fromJSON(Account, { ...good, rank: null });
    expect(parse).not.toHaveBeenCalled();
    expect(issuesOf(() => account.bio)).toEqual(['constraint at $.bio']);
    expect(issuesOf(() => account.bio)).toEqual(['constraint at $.bio']);
  });

  test('assignments, patches and partials are checked', () => {
    const account = mapper.fromJSON(Account, good);
    expect(issuesOf(() => (account.mainEmail = 'b'))).toEqual(['constraint at $.main_email']);
    expect(issuesOf(() => mapper.patch(account, { rank: 0, bio: 'a' }))).toEqual([
      'constraint at $.bio',
      'constraint at $.rank',
    ]);
    expect([account.mainEmail, account.rank]).toEqual(['a@example.com', undefined]);
    expect(issuesOf(() => mapper.fromJSON(t.partial(Account), { bio: 'a' }))).toEqual([
      'constraint at $.bio',
    ]);
  });

  test('a rule that throws is an issue', () => {
    class Dto {
      @validator.IsByteLength(1) text!: string;
    }
    expect(errorOf(() => mapper.fromJSON(Dto, { text: '\ud800' })).issues[0]).toMatchObject({
      code: 'constraint',
      cause: { name: 'URIError' },
    });
  });
});

describe.each([true, false])('an asynchronous rule (declared so: %s)', (async) => {
  const IsFree = () => (target, propertyName) =>
    registerDecorator({
      target: target.constructor,
      propertyName,
      async,
      validator: {
        validate: async (name) => name !== 'taken',
        defaultMessage: () => '$value is taken',
      },
    });
  class User {
    @IsFree() @MinLength(2) name!: string;
  }

  test('is awaited by fromJSONAsync and by the Standard Schema', async () => {
    await expect(mapper.fromJSONAsync(User, '{"name":"free"}')).resolves.toBeInstanceOf(User);
    await expect(mapper.fromJSONAsync([User], [{ name: 'taken' }, { name: 'a' }])).rejects.toThrow(
      '$[1].name: name must be longer than or equal to 2 characters\n$[0].name: taken is taken',
    );
    expect(
      (await mapper.schema(User)['~standard'].validate({ name: 'taken' })).issues,
    ).toHaveLength(1);
  });

  test('is refused by the synchronous calls', () => {
    expect(() => mapper.fromJSON([User], async ? [] : [{ name: 'free' }])).toThrow(DefinitionError);
    expect(() => mapper.patch(new User(), { name: 'free' })).toThrow('fromJSONAsync');
  });
});

test('a constraint named CustomConstraint comes from the container', () => {
  @ValidatorConstraint()
  class CustomConstraint {
    constructor(private allowed?: string) {}
    validate(value: string) {
      return value === this.allowed;
    }
  }
  class Dto {
    @Validate(CustomConstraint) name!: string;
  }
  const get = (type) => (type === CustomConstraint ? new CustomConstraint('a') : undefined);
  useContainer({ get } as any, { fallback: true });
  expect(mapper.fromJSON(Dto, { name: 'a' }).name).toBe('a');
  useContainer(undefined as any);
});

test('a long integer in text is a number where the rules want one', () => {
  class Dto {
    @IsNumber() x: any;
    @Min(1, { each: true }) list: any;
    @Expose() id: any;
  }
  const digits = '100000000000000000000';
  expect(mapper.parse(Dto, `{"x":${digits},"list":[1,${digits}],"id":${digits}}`)).toEqual({
    x: 1e20,
    list: [1, 1e20],
    id: 10n ** 20n,
  });
});
