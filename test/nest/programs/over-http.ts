import { deepEqual, doesNotMatch, equal, match, ok, rejects } from 'node:assert/strict';
import { Readable, Stream } from 'node:stream';
import { describe, test } from 'node:test';
import * as nest from '@nestjs/common';
import { Body, Controller, Get, Param, Post, Query, SerializeOptions } from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE, Reflector } from '@nestjs/core';
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/swagger';
import { IsInt, ValidationError } from 'class-validator';
import { Attr, Mapper, t } from 'embody';
import {
  ClassSerializerInterceptor,
  EmbodyInterceptor,
  EmbodyPipe,
  ValidationPipe,
} from 'embody/nest';
import { firstValueFrom, of } from 'rxjs';
import { Empty, Fragile, Role, Team, User } from './models.js';
import { isNest12, type Send, serve } from './serve.js';

const ada = () => Mapper.create(User, { age: 36, password: 'hunter2hunter2' });
const written = { age: 36, is_active: true, admin: false };
const byId = { transform: (id: string) => ({ found: id }) };

@Controller()
class Routes {
  @Post('user') user(@Body() user: User) {
    return { isInstance: user instanceof User, ...user };
  }
  @Post('strict') strict(@Body(new EmbodyPipe({ unknownKeys: 'error' })) user: User) {
    return { ...user };
  }
  @Post('team') team(@Body() team: Team) {
    return { tags: team.tags, members: team.members.map((user) => ({ ...user })) };
  }
  @Post('fragile') fragile(@Body() body: Fragile) {
    return body;
  }
  @Post('empty') empty(@Body() body: Empty) {
    return body;
  }
  @Get('query') query(@Query() user: User) {
    return { ...user };
  }
  @Get('users/:id') find(@Param('id', byId) user: User) {
    return user;
  }
  @Get('roles/:role') role(@Param('role') role: Role) {
    return { role };
  }
  @Get('entity') entity() {
    return Object.assign(new Team(), { members: [ada()] });
  }
  @Get('rows') @SerializeOptions({ type: User }) rows() {
    return [{ ...ada(), admin: true }];
  }
  @Get('generator') async *generator() {
    yield ada();
  }
  @Get('readable') readable() {
    return Readable.from([ada()]);
  }
  @Get('web') web() {
    return Readable.toWeb(Readable.from([ada()]));
  }
}

const withPipes = (pipes: nest.PipeTransform[], use: (send: Send) => Promise<void>) =>
  serve({ controllers: [Routes] }, (app) => app.useGlobalPipes(...pipes), use);

const PIPES = {
  EmbodyPipe: () => new EmbodyPipe(),
  ValidationPipe: () => new ValidationPipe({ transform: true }),
};

for (const [name, makePipe] of Object.entries(PIPES)) {
  describe(name, () => {
    const received = { age: 1, isActive: true, admin: false };

    test('inflates bodies and queries', () =>
      withPipes([makePipe()], async (send) => {
        deepEqual(await send('/user', { age: 1, admin: true }), [
          201,
          { isInstance: true, ...received },
        ]);
        deepEqual(await send('/query?age=1'), [200, received]);
        equal((await send('/user', { age: '1' }))[0], 400);
        equal((await send('/user', [{ age: 1 }]))[0], 400);
      }));

    test('passes an id for a later pipe, an enum and an empty DTO', () =>
      withPipes([makePipe()], async (send) => {
        deepEqual(await send('/users/5'), [200, { found: '5' }]);
        deepEqual(await send('/roles/admin'), [200, { role: 'admin' }]);
        deepEqual(await send('/empty', { a: 1 }), [201, { a: 1 }]);
      }));

    test('does not trust what Nest’s pipe has made', () =>
      withPipes([new nest.ValidationPipe({ transform: true }), makePipe()], async (send) => {
        const valid = { age: 1, eMail: 'a@example.com', password: 'long enough' };
        equal((await send('/user', { ...valid, age: 'x' }))[0], 400);
        const [, user] = await send('/user', { ...valid, admin: true, is_active: false });
        deepEqual(user, { isInstance: true, ...valid, isActive: false, admin: false });
        if (name !== 'EmbodyPipe') return;
        const team = { size: 1, tags: 'a,b', members: [{ ...valid, admin: true }] };
        deepEqual((await send('/team', team))[1], {
          tags: ['a', 'b'],
          members: [{ ...received, ...valid }],
        });
        const [, refusal] = await send('/team', { ...team, members: [{ ...valid, age: 'x' }] });
        deepEqual(refusal.issues[0].path, ['members', 0, 'age']);
      }));

    test('leaves a route’s pipe its own options', () =>
      withPipes([makePipe()], async (send) => {
        deepEqual(await send('/strict', { age: 1 }), [201, received]);
        equal((await send('/strict', { age: 1, extra: 1 }))[1].issues[0].code, 'unknown_key');
      }));

    test('answers by what the program’s functions throw, and never with their text', () =>
      withPipes([makePipe()], async (send) => {
        const statuses = {
          'rule down': 500,
          'rule trips': 500,
          'rule forbidden': 403,
          'transform trips': 400,
          'transform forbidden': 403,
          fine: 201,
        };
        for (const [text, expected] of Object.entries(statuses)) {
          const [status, body] = await send('/fragile', { text });
          equal(status, expected, text);
          doesNotMatch(JSON.stringify(body), /5432|secretMethod/);
        }
      }));

    test('takes Nest’s mapped types of a model as models', async () => {
      class Legacy {
        @IsInt() size!: number;
      }
      class Create extends OmitType(User, ['isActive']) {}
      const read = (metatype, json) => makePipe().transform(json, { type: 'body', metatype });
      const json = {
        age: 1,
        size: 2,
        e_mail: 'a@example.com',
        admin: true,
        password: 'long enough',
      };
      const written = { age: 1, e_mail: 'a@example.com', admin: false };

      deepEqual(Mapper.toJSON(await read(Create, json)), written);
      deepEqual(Mapper.toJSON(await read(PickType(Create, ['age', 'password']), json)), { age: 1 });
      deepEqual(Mapper.toJSON(await read(IntersectionType(Legacy, Create), json)), {
        size: 2,
        ...written,
      });
      deepEqual(Mapper.toJSON(await read(PartialType(Create), {})), { admin: false });
      for (const bad of [{ age: 'x' }, { age: null }, { e_mail: 'x' }]) {
        await rejects(read(PartialType(Create), bad), nest.BadRequestException);
      }
      await rejects(read(Create, {}), nest.BadRequestException);
      deepEqual({ ...(await read(PartialType(Legacy), { size: 1 })) }, { size: 1 });
    });
  });
}

describe('ValidationPipe, for a model', () => {
  const body = { type: 'body', metatype: User } as const;

  test('keeps the service’s format of errors', () =>
    withPipes(
      [
        new ValidationPipe({
          whitelist: true,
          forbidNonWhitelisted: true,
          errorHttpStatusCode: 422,
        }),
      ],
      async (send) => {
        deepEqual(await send('/user', { e_mail: 'x', extra: 1 }), [
          422,
          {
            statusCode: 422,
            error: 'Unprocessable Entity',
            message: [
              'age: expected an integer, but the key is missing',
              'eMail must be an email',
              'property extra should not exist',
            ],
          },
        ]);
        const teamOf = (user: object) => send('/team', { size: 1, members: [user] });
        deepEqual((await teamOf({ age: 1, extra: 1 }))[1].message, [
          'members.0.property extra should not exist',
        ]);
      },
    ));

  test('checks one that lies inside another class, and hands it over whole', () =>
    withPipes([new ValidationPipe({ whitelist: true })], async (send) => {
      const teamOf = (user: object) => send('/team', { size: 1, members: [user] });
      deepEqual((await teamOf({ age: 1, e_mail: 'x' }))[1].message, [
        'members.0.eMail must be an email',
      ]);
      const [, { members }] = await teamOf({ age: 1, admin: true, password: 'long enough' });
      deepEqual(members, [{ age: 1, isActive: true, admin: false, password: 'long enough' }]);
    }));

  test('gives exceptionFactory real errors, with no secret in them', async () => {
    const pipe = new ValidationPipe({ exceptionFactory: (errors) => errors });
    const errors = await pipe
      .transform({ age: 1.5, password: 'hunter2' }, body)
      .catch((thrown) => thrown);
    ok(errors.every((error: unknown) => error instanceof ValidationError));
    deepEqual(
      errors.map((error: ValidationError) => [error.property, ...Object.keys(error.constraints!)]),
      [
        ['age', 'type'],
        ['password', 'minLength'],
      ],
    );
    doesNotMatch(JSON.stringify(errors), /hunter2/);
  });

  test('keeps the groups of fields and of rules apart', async () => {
    class Staff {
      @Attr(String, { groups: ['admin'], optional: true }) role?: string;
      @Attr(Number) @IsInt({ groups: ['create'] }) level!: number;
    }
    const run = (options: object, level: number) =>
      new ValidationPipe(options).transform(
        { role: 'root', level },
        { type: 'body', metatype: Staff },
      );
    await rejects(run({ transformOptions: { groups: ['admin'] } }, 1.5), nest.BadRequestException);
    await rejects(run({ groups: ['create'] }, 1.5), nest.BadRequestException);
    equal((await run({ groups: ['update'] }, 1.5)).level, 1.5);
    equal((await run({ strictGroups: true }, 1.5)).level, 1.5);
    equal((await run({ transformOptions: { groups: ['admin'] } }, 1)).role, 'root');
    equal((await run({ groups: ['admin'] }, 1)).role, undefined);
  });

  test('drops what transformOptions leave out', async () => {
    class Staff {
      @Attr(String) name!: string;
      @IsInt() level = 0;
    }
    const pipe = new ValidationPipe({ transformOptions: { excludeExtraneousValues: true } });
    const staff = await pipe.transform({ name: 'Ada', level: 9 }, { ...body, metatype: Staff });
    deepEqual({ ...staff }, { name: 'Ada', level: 0 });
  });

  test('takes GraphQL’s null and ID, but neither from a body', async () => {
    @nest.SetMetadata('graphql:class_type', 'inputType')
    class Input {
      @Attr(t.int) id!: number;
    }
    const argument = (value: unknown, metatype: any) =>
      new ValidationPipe().transform(value, { type: 'body', data: 'input', metatype });
    equal(await argument(null, String), null);
    equal(await argument('5', Number), '5');
    equal(await argument(null, Input), null);
    equal((await argument({ id: '5' }, Input)).id, 5);
    await rejects(argument(null, User), nest.BadRequestException);
  });

  test('works beside Nest’s own pipes, whichever was made last', async () => {
    const team = { type: 'body', metatype: Team } as const;
    const json = () => ({
      size: 1,
      members: [{ age: 'x', eMail: 'a@example.com', password: 'long enough' }],
    });
    const ours = new ValidationPipe({ transform: true });
    const theirs = new nest.ValidationPipe({ transform: true });
    await rejects(ours.transform(json(), team), nest.BadRequestException);
    equal((await theirs.transform(json(), team)).members[0].age, 'x');
  });

  test('can be subclassed, and given other packages', async () => {
    class Loud extends ValidationPipe {
      protected override flattenValidationErrors(errors: nest.ValidationError[]) {
        return super.flattenValidationErrors(errors).map((text) => text.toUpperCase());
      }
    }
    const error = await new Loud()
      .transform({ age: 1, e_mail: 'x' }, body)
      .catch((thrown) => thrown);
    deepEqual(error.getResponse().message, ['EMAIL MUST BE AN EMAIL']);
    const lenient = new ValidationPipe({ validatorPackage: { validate: () => [] } });
    ok(await lenient.transform({ size: 'x' }, { type: 'body', metatype: Team }));
  });
});

describe('replies', () => {
  const providers = [
    { provide: APP_PIPE, useClass: ValidationPipe },
    { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor },
  ];

  async function checkStreams(send: Send) {
    if (!isNest12) return;
    for (const path of ['/generator', '/readable', '/web']) {
      deepEqual(await send(path), [200, `${JSON.stringify(written)}\n`]);
    }
  }

  test('ClassSerializerInterceptor, injected, keeps secrets inside entities, rows and streams', () =>
    serve(
      { controllers: [Routes], providers },
      () => new nest.ClassSerializerInterceptor(new Reflector()),
      async (send) => {
        deepEqual(await send('/entity'), [200, { plain: 'kept', members: [written] }]);
        deepEqual(await send('/rows'), [200, [{ ...written, admin: true }]]);
        equal((await send('/user', {}))[0], 400);
        await checkStreams(send);
      },
    ));

  test('EmbodyInterceptor deflates each item of a stream', () =>
    serve(
      { controllers: [Routes] },
      (app) => app.useGlobalInterceptors(new EmbodyInterceptor()),
      checkStreams,
    ));

  test('ClassSerializerInterceptor leaves out of a model what its options leave out', () => {
    class Staff {
      @Attr(String) name = 'Ada';
      @IsInt() salary = 1;
    }
    const interceptor = new ClassSerializerInterceptor(new Reflector());
    for (const type of [undefined, Staff]) {
      const options = { strategy: 'excludeAll', type } as const;
      deepEqual(interceptor.serialize([new Staff()], options), [{ name: 'Ada' }]);
    }
  });

  test('EmbodyInterceptor passes the byte stream of another library', async () => {
    const bytes = Object.assign(new Stream(), {
      readableObjectMode: false,
      async *[Symbol.asyncIterator]() {},
    });
    const reply = new EmbodyInterceptor().intercept({} as any, { handle: () => of(bytes) });
    equal(await firstValueFrom(reply), bytes);
  });

  test('EmbodyInterceptor closes a stream that is left, and still writes a page as one value', async () => {
    let isClosed = false;
    const page = {
      items: [ada()],
      async *[Symbol.asyncIterator]() {
        try {
          yield* [ada(), ada()];
        } finally {
          isClosed = true;
        }
      },
    };
    const reply: any = await firstValueFrom(
      new EmbodyInterceptor().intercept({} as any, { handle: () => of(page) }),
    );
    equal(JSON.stringify(reply), JSON.stringify({ items: [written] }));
    deepEqual((await reply.next()).value, written);
    await reply.return();
    ok(isClosed);
  });

  test(
    'Nest’s Standard Schema serializer keeps secrets under io: output',
    { skip: !isNest12 },
    async () => {
      const serializer = new (nest as any).StandardSchemaSerializerInterceptor(new Reflector());
      const schema = Mapper.schema(User, { io: 'output' });
      deepEqual(await serializer.serialize([ada(), { ...ada() }], schema), [written, written]);
      const forInput = await serializer.serialize(ada(), Mapper.schema(User));
      equal(forInput.password, ada().password);
      const { issues }: any = schema['~standard'].validate({ ...ada(), age: 'x' });
      match(issues[0].message, /expected an integer/);
    },
  );
});
