// Nest's own classes, under embody/register. It changes the whole process, so it runs in one of its own.
import { deepEqual, equal, ok, throws } from 'node:assert/strict';
import { test } from 'node:test';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  ParseArrayPipe,
  Post,
  SerializeOptions,
  ValidationPipe,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Expose, plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import { Attr, Mapper } from 'embody';
import 'embody/register';
import { checkWayIn, failuresOf } from '../../guarantees/checks.js';
import { ONE_DEEP } from '../../guarantees/holders.js';
import { Team, User } from './models.js';
import { type Send, serve } from './serve.js';

const ada = () => Mapper.create(User, { age: 36, admin: true, password: 'hunter2hunter2' });

class Staff {
  @Attr(String) name!: string;
  @Expose() role?: string;
}

@Controller()
class Routes {
  @Post('user') user(@Body() user: User) {
    return user;
  }
  @Post('users') users(@Body(new ParseArrayPipe({ items: User })) users: User[]) {
    return users;
  }
  @Post('team') team(@Body() team: Team) {
    return team.members;
  }
  @Post('staff') staff(@Body() staff: Staff) {
    return staff;
  }
  @Get('rows') @SerializeOptions({ type: User }) rows() {
    return [{ ...ada() }, ada()];
  }
  @Get('page') @SerializeOptions({ type: User }) page() {
    return { data: [ada()], total: 1 };
  }
}

const withPipe = (options: object, use: (send: Send) => Promise<void>) =>
  serve(
    { controllers: [Routes] },
    (app) => {
      app.useGlobalPipes(new ValidationPipe({ transform: true, ...options }));
      app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
    },
    use,
  );

test('models are read and written by the mapper', () =>
  withPipe({}, async (send) => {
    const json = { age: 1, is_active: false, admin: true, password: 'long enough' };
    const written = { age: 1, is_active: false, admin: false };
    deepEqual(await send('/user', json), [201, written]);
    deepEqual(await send('/users', [json]), [201, [written]]);
    deepEqual(await send('/team', { size: 1, members: [json] }), [201, [written]]);

    const stored = { age: 36, is_active: true, admin: true };
    deepEqual(await send('/rows'), [200, [stored, stored]]);
    deepEqual(await send('/page'), [200, { data: [stored], total: 1 }]);
  }));

test('a wrong type gets the service’s usual reply, with the other errors', () =>
  withPipe({ errorHttpStatusCode: 422 }, async (send) => {
    const refusal = async (path, json) => {
      const [status, { message }] = await send(path, json);
      return [status, message];
    };
    const bad = { age: '1', e_mail: 'x' };
    const messages = ['age: expected an integer, got "1"', 'eMail must be an email'];
    deepEqual(await refusal('/user', bad), [422, messages]);
    deepEqual(await refusal('/users', [{ age: 1 }, bad]), [400, messages]);
    deepEqual(await refusal('/team', { size: 'x', members: [bad] }), [
      422,
      ['size must be an integer number', ...messages.map((text) => `members.0.${text}`)],
    ]);
    equal((await send('/staff', [{ name: 'a' }]))[0], 422);
    equal((await send('/users', [1]))[0], 400);
    equal((await send('/team', { size: 1, members: Array(500).fill(bad) }))[0], 422);
  }));

test('whitelist and forbidNonWhitelisted hold', async () => {
  await withPipe({ whitelist: true }, async (send) => {
    deepEqual(await send('/staff', { name: 'a', role: 'root', extra: 1 }), [201, { name: 'a' }]);
  });
  await withPipe({ whitelist: true, forbidNonWhitelisted: true }, async (send) => {
    deepEqual((await send('/user', { age: 1, extra: 1 }))[1].message, [
      'property extra should not exist',
    ]);
  });
});

test('what was refused cannot be used without validate, until it is mended', () => {
  const user = plainToInstance(User, { age: 'x', is_active: false });
  ok(user instanceof User && !user.isActive);
  throws(() => user.age, /\$\.age: expected an integer/);
  equal(validateSync(user).length, 1);
  user.age = 1;
  deepEqual(validateSync(user), []);
});

test('Nest’s own pipe keeps the guarantees', async () => {
  const pipe = new ValidationPipe({ transform: true });
  const wayIn = ({ type, input }, leaf) =>
    pipe.transform(input(leaf), { type: 'body', metatype: type });
  deepEqual(await failuresOf(ONE_DEEP, (subject) => checkWayIn(wayIn, subject)), []);
});
