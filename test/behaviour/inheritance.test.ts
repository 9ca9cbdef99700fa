import { Attr, Coerce, Delegate, Lazy, Model, Obj, OmitType, t, Transient } from 'embody';
import { dialect, issuesOf, mapper } from '../support/mapper';

describe('inheritance', () => {
  @Model({ naming: 'snake_case' })
  class Animal {
    @Attr(String) petName!: string;
    @Coerce @Attr(Number) age = 0;
  }
  const Tagged = (Base: typeof Animal) => {
    class WithTag extends Base {
      @Attr(String) tagId!: string;
    }
    return WithTag;
  };
  class Dog extends Tagged(Animal) {
    @Attr(t.int, { name: 'years' }) age = 1;
  }
  class Shelter {
    @Obj([Animal]) animals!: Animal[];
  }

  test('passes on fields and options, through mixins too', () => {
    const json = { pet_name: 'a', years: 2, tag_id: 'b' };
    expect(mapper.stringify(mapper.fromJSON(Dog, json))).toBe(JSON.stringify(json));
  });

  test('lets a redeclared field drop all that its parent said', () => {
    expect(
      issuesOf(() => mapper.fromJSON(Dog, { pet_name: 'a', years: '2', tag_id: 'b' })),
    ).toEqual(['type at $.years']);
    expect(Object.getOwnPropertyDescriptor(new Dog(), 'age')?.value).toBe(1);
    expect(mapper.fromJSON(Animal, { pet_name: 'a', age: '2' }).age).toBe(2);
  });

  test('deflates an instance by its own class', () => {
    const dog = mapper.create(Dog, { petName: 'a', tagId: 'b' });
    expect(mapper.toJSON(mapper.create(Shelter, { animals: [dog] }))).toEqual({
      animals: [{ pet_name: 'a', years: 1, tag_id: 'b' }],
    });
  });
});

describe('a decorator with no @Attr beside it adds to an inherited field', () => {
  class Account {
    @Attr(t.int, { output: false, name: 'pin_code' }) pin!: number;
    @Attr(String, { input: false }) role = 'user';
    @Attr(t.int, { groups: ['admin'], readonly: true, default: 1 }) level!: number;
    @Transient cache = 0;
  }
  class Coerced extends Account {
    @Coerce pin: number = 0;
    @Coerce role: string = 'user';
    @Coerce(t.int) level: number = 1;
    @Coerce cache: number = 0;
  }
  class Converted extends Account {
    @Coerce(String, Number) pin: number = 0;
    @Coerce((text: string) => text.trim()) role: string = 'user';
  }
  class Deferred extends Coerced {
    @Lazy pin: number = 0;
    @Lazy role: string = 'user';
  }
  class Delegating extends Coerced {
    @Delegate(['toFixed']) pin: number = 0;
  }
  const json = { pin_code: '12', role: 'root', level: 9, cache: 9 };

  test.each<[string, any]>([
    ['@Coerce', Coerced],
    ['@Coerce with a function', Converted],
    ['@Lazy', Deferred],
    ['@Delegate', Delegating],
    ['in a derived class', OmitType(Coerced, [])],
  ])('%s', (_, Subclass) => {
    const account = mapper.fromJSON(Subclass, json) as Account;
    expect([account.pin, account.role, account.cache]).toEqual([12, 'user', 0]);
    expect(mapper.toJSON(account)).toEqual({ role: 'user' });
    expect(JSON.stringify(account)).not.toMatch(/pin|level|cache/);
    expect(JSON.stringify(new Subclass())).not.toMatch(/pin|level|cache/);
    const read = () => mapper.fromJSON(Subclass, { pin_code: 1.5 }, { force: true });
    expect(issuesOf(read)).toEqual(['type at $.pin_code']);
    const admin = mapper.fromJSON(Subclass, json, { groups: ['admin'] }) as Account;
    expect(issuesOf(() => (admin.level = 2))).toEqual(['readonly at $.level']);
  });

  test('and leaves the parent as it was', () => {
    expect(issuesOf(() => mapper.fromJSON(Account, json))).toEqual(['type at $.pin_code']);
  });

  test('a builder takes the place of a default', () => {
    class Built extends Account {
      @Lazy(() => 7) level!: number;
    }
    expect(mapper.fromJSON(Built, { pin_code: 1 }, { groups: ['admin'] }).level).toBe(7);
  });

  test('an emitted type that is a subclass of the parent’s counts', () => {
    class Owner {
      @Obj(Account, { output: false }) account!: Account;
    }
    class Narrowed extends Owner {
      @Lazy account: Coerced = new Coerced();
    }
    const owner = mapper.fromJSON(Narrowed, { account: { pin_code: 1 } });
    expect(owner.account.constructor).toBe(dialect === 'standard' ? Account : Coerced);
    expect(mapper.toJSON(owner)).toEqual({});
  });
});
