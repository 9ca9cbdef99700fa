// A model, among code that knows nothing of embody.
import { deepEqual, doesNotMatch, equal, match, ok, rejects } from 'node:assert/strict';
import { describe, test } from 'node:test';
import * as nest from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import * as transformer from 'class-transformer';
import { Expose, Transform, Type } from 'class-transformer';
import * as validator from 'class-validator';
import {
  IsInt,
  IsNotEmpty,
  IsOptional,
  IsString,
  MinLength,
  ValidateNested,
} from 'class-validator';
import { Attr, Mapper, PartialType, PickType, plainMessages, t } from 'embody';
import { instanceToPlain, plainToInstance } from 'embody/compat';
import {
  ClassSerializerInterceptor,
  EmbodyInterceptor,
  EmbodyPipe,
  ParseArrayPipe,
  ValidationPipe,
} from 'embody/nest';
import { firstValueFrom, of } from 'rxjs';
import { Team, User } from './models.js';

const ada = () => Mapper.create(User, { age: 36, password: 'hunter2hunter2' });
const written = { age: 36, is_active: true, admin: false };

const read = (pipe, metatype, json): Promise<any> =>
  pipe.transform(json, { type: 'body', metatype });

const messagesOf = (pipe, metatype, json) =>
  read(pipe, metatype, json).then(
    () => ['accepted'],
    (error) => error.getResponse().message,
  );

async function reply(interceptor, value, options = {}): Promise<any> {
  const handler = () => {};
  Reflect.defineMetadata('class_serializer:options', options, handler);
  const context = { getHandler: () => handler, getClass: () => Object };
  return firstValueFrom(await interceptor.intercept(context, { handle: () => of(value) }));
}

const serializer = (options = {}) => new ClassSerializerInterceptor(new Reflector(), options);

/** It copies and writes every property, as a copy of class-transformer that we cannot reach would. */
const unaware: any = {
  plainToInstance: (type, json) => {
    const members = json.members?.map((member) => Object.assign(new User(), member));
    return Object.assign(new type(), json, members && { members });
  },
  plainToClass: (type, json) => unaware.plainToInstance(type, json),
  classToPlain: (value) =>
    typeof value !== 'object'
      ? value
      : Object.fromEntries(
          Object.entries(value).map(([key, item]) => [key, unaware.classToPlain(item)]),
        ),
};

describe('Nest’s own classes', () => {
  test('set no protected field, and send no hidden one', async () => {
    new nest.ValidationPipe();
    const valid = { age: 1, eMail: 'a@example.com', password: 'long enough' };
    const [user] = await read(new nest.ParseArrayPipe({ items: User }), Array, [
      { ...valid, admin: true },
    ]);
    equal(user.admin, false);

    class Summary {}
    for (const options of [{}, { type: Summary }, { type: User }]) {
      const sent = await reply(
        new nest.ClassSerializerInterceptor(new Reflector()),
        [ada()],
        options,
      );
      deepEqual(JSON.parse(JSON.stringify(sent)), [{ age: 36, isActive: true, admin: false }]);
    }
  });
});

describe('ParseArrayPipe', () => {
  test('inflates models, and answers as Nest’s does', async () => {
    const [user] = await read(new ParseArrayPipe({ items: User }), Array, [
      { age: 1, admin: true, is_active: false },
    ]);
    deepEqual([user instanceof User, user.admin, user.isActive], [true, false, false]);
    deepEqual(await read(new ParseArrayPipe({ items: Number }), Array, '1,2'), [1, 2]);
    deepEqual(
      await messagesOf(new ParseArrayPipe({ items: User, stopAtFirstError: false }), Array, [
        { age: 1 },
        { age: '2' },
        3,
      ]),
      ['[1] age: expected an integer, got "2"', '[2] body: expected an object (User), got 3'],
    );
  });
});

describe('given packages', () => {
  const team = (member) => ({ size: 1, members: [member] });

  for (const [name, transformerPackage] of Object.entries({ transformer, unaware })) {
    test(`models hold under the package ${name}`, async () => {
      const pipe = new ValidationPipe({ transform: true, transformerPackage });
      equal((await read(pipe, Team, team({ age: 1, admin: true }))).members[0].admin, false);
      match(
        (await messagesOf(pipe, Team, team({ age: 'x' })))[0],
        /^members.0.age: expected an integer/,
      );
      deepEqual((await reply(serializer({ transformerPackage }), { user: ada() })).user, written);
    });
  }

  test('a subclass’s loaders are used', async () => {
    const refusal = [{ property: 'age', constraints: { own: 'refused by its own validator' } }];
    class Strict extends ValidationPipe {
      protected override loadValidator(): any {
        return { ...validator, validate: () => refusal };
      }
    }
    class Marking extends ValidationPipe {
      protected override loadTransformer(): any {
        const mark = (type, json) =>
          Object.assign(transformer.plainToInstance<any, object>(type, json), { marked: true });
        return { ...unaware, plainToInstance: mark, plainToClass: mark };
      }
    }
    const [strict, marking] = [new Strict(), new Marking({ transform: true })];
    deepEqual(await messagesOf(strict, Team, team({ age: 1 })), ['refused by its own validator']);
    deepEqual(await messagesOf(strict, User, { age: 1 }), ['refused by its own validator']);
    ok((await read(marking, Team, team({ age: 1 }))).marked);
  });
});

describe('a model that is written by another class', () => {
  class Named {
    @Expose() age!: number;
    @Expose() password!: string;
    @Expose({ name: 'password' }) renamed!: string;
  }

  test('keeps its hidden fields', async () => {
    class Plain {}
    class Careless {
      @Attr(t.int) age!: number;
      @Attr(String) password!: string;
    }
    for (const type of [Plain, Named, Careless]) {
      const sent = JSON.stringify(await reply(serializer(), ada(), { type }));
      match(sent, /36/);
      doesNotMatch(sent, /hunter2/);
    }
  });

  test('gives no more than that class lets through', async () => {
    class Masked {
      @Expose() @Transform(() => 'adult') age!: number;
    }
    const Picked = PickType(User, ['age']);
    class Page {
      @Expose() @Type(() => Masked) masked = [ada()];
      @Expose() @Type(() => Picked) picked = [ada()];
    }
    deepEqual(await reply(serializer(), new Page(), { excludeExtraneousValues: true }), {
      masked: [{ age: 'adult' }],
      picked: [{ age: 36 }],
    });
  });

  test('a page under the model’s type is sent, without what the model hides', async () => {
    const page = { data: [ada(), { age: 1, password: 'hunter2' }], total: 2 };
    for (const interceptor of [serializer(), new EmbodyInterceptor()]) {
      deepEqual(await reply(interceptor, page, { type: User }), {
        data: [written, { age: 1 }],
        total: 2,
      });
    }
  });

  test('a row in a wrapper sends only the model’s fields, as it would alone', async () => {
    class Public {
      @Attr(t.int) id!: number;
    }
    class Page {
      @Attr([t.unknown]) items!: unknown[];
    }
    const row = { id: 1, hash: 'hunter2' };
    for (const interceptor of [serializer(), new EmbodyInterceptor()]) {
      const sent = (value) => reply(interceptor, value, { type: Public });
      deepEqual(await sent({ page: { data: [row], first: row }, meta: { total: 1 } }), {
        page: { data: [{ id: 1 }], first: { id: 1 } },
        meta: { total: 1 },
      });
      deepEqual(await sent({ user_id: 1, hash: 'hunter2' }), {});
      deepEqual(await sent(Mapper.create(Page, { items: [{ id: 1 }] })), { items: [{ id: 1 }] });
    }
    const narrowing = { type: Public, excludeExtraneousValues: true };
    await rejects(reply(serializer(), { data: [row] }, narrowing), /is a wrapper, and no Public/);
  });

  test('a promise from its @Transform is passed on', async () => {
    class Upload {
      @Attr(String)
      @Transform(async ({ value }) => `https://example.com/${value}`, { toPlainOnly: true })
      path = 'a';
      @Attr(String) @Transform(async () => ada(), { toPlainOnly: true }) owner = 'ada';
    }
    for (const sent of [instanceToPlain(new Upload()), await reply(serializer(), new Upload())]) {
      deepEqual([await sent.path, await sent.owner], ['https://example.com/a', written]);
    }
  });
});

describe('what a client is told', () => {
  const pipe = () => new ValidationPipe({ transform: true });

  test('a model that a @Transform makes has its path, beside the other errors', async () => {
    class Range {
      @Attr(t.int) from!: number;
    }
    const toRange = Transform(({ value }) => plainToInstance(Range, value));
    class Search {
      @toRange range!: Range;
      @IsInt() size!: number;
    }
    class SearchModel {
      @toRange @Attr(Range) range!: Range;
      @IsInt() size!: number;
    }
    for (const type of [Search, SearchModel]) {
      deepEqual((await messagesOf(pipe(), type, { range: { from: 'x' }, size: 'y' })).sort(), [
        'range.from: expected an integer, got "x"',
        'size must be an integer number',
      ]);
    }
  });

  test('a model that has no @ValidateNested is still refused', async () => {
    class Loose {
      @Type(() => User) users!: User[];
    }
    deepEqual(await messagesOf(pipe(), Loose, { users: [{}] }), [
      'users.0.age: expected an integer, but the key is missing',
    ]);
  });

  test('a rule’s own message stays', async () => {
    class Named {
      @Attr(String)
      @IsNotEmpty({ message: 'name.required' })
      @IsString({ message: 'name.text' })
      name!: string;
    }
    deepEqual(await messagesOf(pipe(), Named, {}), ['name.text', 'name.required']);
    deepEqual(await messagesOf(pipe(), Named, { name: 5 }), ['name.text']);
    deepEqual(await messagesOf(new EmbodyPipe(), Named, { name: 5 }), ['$.name: name.text']);
  });

  test('messages hold in a reply, also for a model within a plain DTO', async () => {
    class Page {
      @ValidateNested() @Type(() => User) user!: User;
    }
    const options = { messages: plainMessages };
    const bad = { age: 1.5, e_mail: 'x' };
    const texts = ['Enter a whole number', 'Enter an email address'];
    deepEqual(await messagesOf(new ValidationPipe(options), User, bad), texts);
    deepEqual(await messagesOf(new EmbodyPipe(options), User, { age: 1.5 }), [
      `$.age: ${texts[0]}`,
    ]);
    for (const [user, shown] of [
      [bad, texts],
      [{ ...bad, age: 1 }, texts.slice(1)],
    ] as const) {
      deepEqual(
        await messagesOf(new ValidationPipe(options), Page, { user }),
        shown.map((text) => `user.${text}`),
      );
    }
  });

  test('no reply has a hint for the programmer', async () => {
    class Order {
      @Attr(t.int) orderId!: number;
      @Attr(t.int) size!: number;
      @Attr(Date) at!: Date;
      @Attr(t.map(t.int, t.union(User, Team))) by!: object;
    }
    for (const each of [pipe(), new EmbodyPipe()]) {
      const text = (
        await messagesOf(each, Order, { order_id: 1, size: '2', at: 3, by: { 1: { age: '4' } } })
      ).join('\n');
      match(text, /there is "order_id"$.*got "2"$.*got 3$.*got "4"/ms);
      doesNotMatch(text, /Coerce|naming|t\.date/);
    }
  });
});

test('a route’s pipe takes a graph that a global one has linked', async () => {
  class Person {
    @Attr(t.int) id!: number;
    @Attr([t.ref(() => Person)]) friends!: Person[];
  }
  class Holder {
    @ValidateNested() @Type(() => Person) p!: Person;
  }
  const first = await read(new ValidationPipe({ transform: true }), Holder, {
    p: { id: 1, friends: [1, 1] },
  });
  const { p } = await read(new EmbodyPipe(), Holder, first);
  ok(p.friends[0] === p && p.friends[1] === p);
});

test('a scalar @Type still converts text once the field has @Attr', async () => {
  class Upload {
    @Type(() => Number) @Attr(t.int) size!: number;
  }
  equal((await read(new ValidationPipe(), Upload, { size: '3' })).size, 3);
});

test('@IsOptional in a subclass of PartialType lets null in, whether or not the field has a rule', async () => {
  class Note {
    @Attr(String) @MinLength(2) title!: string;
    @Attr(String) text!: string;
  }
  class Update extends PartialType(Note) {
    @IsOptional() declare title?: string;
    @IsOptional() declare text?: string;
  }
  const json = { title: null, text: null };
  deepEqual({ ...(await read(new ValidationPipe(), Update, json)) }, json);
  await rejects(
    read(new ValidationPipe(), PartialType(Note), { title: null }),
    nest.BadRequestException,
  );
});

test('a parameter for which TypeScript emits no class passes unchecked', async () => {
  // These are what it emits for an array, and for a union or an interface.
  for (const metatype of [Array, Object]) {
    for (const pipe of [new EmbodyPipe(), new ValidationPipe({ transform: true })]) {
      deepEqual(await read(pipe, metatype, [{ age: 'x' }]), [{ age: 'x' }]);
    }
  }
});
