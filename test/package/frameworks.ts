// Run with `node -r embody/register`. No line here is written for embody, but for the models.
import 'reflect-metadata';
import { deepEqual, equal, match } from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { NestFactory } from '@nestjs/core';
import * as nestGraphQL from '@nestjs/graphql';
import { IsEmail } from 'class-validator';
import { Attr, Mapper, t } from 'embody';
import { graphql, printSchema } from 'graphql';
import { I18nValidationPipe } from 'nestjs-i18n';
import { Body, createExpressServer, JsonController, Post } from 'routing-controllers';
import * as typeGraphQL from 'type-graphql';

class User {
  @Attr(t.int) age: number;
  @Attr(Boolean, { input: false }) admin = false;
  @Attr(String, { output: false }) password: string;
}

test('routing-controllers', async () => {
  @JsonController()
  class Users {
    @Post('/') add(@Body() user: User) {
      return user;
    }
  }
  const server = createExpressServer({ controllers: [Users], development: false }).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');
  async function post(json: object) {
    const request = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(json),
    };
    const response = await fetch(`http://127.0.0.1:${server.address().port}/`, request);
    return [response.status, await response.json()] as [number, any];
  }
  try {
    deepEqual(await post({ age: 1, admin: true, password: 'a' }), [200, { age: 1, admin: false }]);
    const [status, { errors }] = await post({ age: 'x', password: 'a' });
    deepEqual(
      [status, errors],
      [
        400,
        [
          {
            property: 'age',
            children: [],
            constraints: { type: 'age: expected an integer, got "x"' },
          },
        ],
      ],
    );
  } finally {
    server.closeAllConnections();
    server.close();
  }
});

test('type-graphql', async () => {
  const { Arg, buildSchema, Field, InputType, Query, Resolver } = typeGraphQL;
  @InputType()
  class Page {
    @Field() @Attr(t.int) size: number;
  }
  @Resolver()
  class Pages {
    @Query(() => Number) size(@Arg('page') page: Page) {
      return page.size;
    }
  }
  const schema = await buildSchema({ resolvers: [Pages], validate: true });
  equal((await graphql({ schema, source: '{ size(page: { size: 2 }) }' })).data.size, 2);
  const { errors } = await graphql({ schema, source: '{ size(page: { size: 2.5 }) }' });
  match(JSON.stringify(errors[0].extensions), /BAD_USER_INPUT.*expected an integer/);
});

test('nestjs-i18n', async () => {
  const pipe = new I18nValidationPipe({ transform: true });
  const read = (json: object) => pipe.transform(json, { type: 'body', metatype: User });
  equal((await read({ age: 1, admin: true, password: 'a' })).admin, false);
  const refusal = await read({ age: 'x', password: 'a' }).catch((error) => error);
  deepEqual([refusal.getStatus(), refusal.errors[0].property], [400, 'age']);
});

test('@nestjs/graphql’s PartialType of a model', async () => {
  const {
    Args,
    Field,
    GraphQLSchemaBuilderModule,
    GraphQLSchemaFactory,
    InputType,
    PartialType,
    Query,
    Resolver,
  } = nestGraphQL;
  @InputType()
  class NewAccount {
    @Field() @Attr(String) @IsEmail() email: string;
    @Field() @Attr(String, { output: false }) password: string;
  }
  @InputType()
  class AccountChanges extends PartialType(NewAccount) {}
  @Resolver()
  class Accounts {
    @Query(() => String) change(@Args('changes') changes: AccountChanges) {
      return changes.email;
    }
  }
  const app = await NestFactory.createApplicationContext(GraphQLSchemaBuilderModule, {
    logger: false,
  });
  const schema = printSchema(await app.get(GraphQLSchemaFactory).create([Accounts]));
  await app.close();
  match(schema, /input AccountChanges {\n {2}email: String\n {2}password: String\n}/);
  const changes = Mapper.fromJSON(AccountChanges, { password: 'a' });
  deepEqual([changes.password, Mapper.toJSON(changes)], ['a', {}]);
  equal(Mapper.tryFromJSON(AccountChanges, { email: 'x' }).ok, false);
});
