import { deepEqual, doesNotMatch, equal, ok } from 'node:assert/strict';
import { describe, test } from 'node:test';
import SwaggerParser from '@apidevtools/swagger-parser';
import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import {
  ApiOkResponse,
  ApiProperty,
  ApiQuery,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import { Expose } from 'class-transformer';
import { IsString, Max } from 'class-validator';
import { Attr, Mapper, Model, OmitType, PartialType, t } from 'embody';
import { createDocument } from 'embody/swagger';
import { User } from './models.js';
import { createApp, isNest12 } from './serve.js';

class Cat {
  @Attr(t.int) @ApiProperty({ description: 'How many are left' }) lives!: number;
}

class Dog {
  @Attr(Boolean) barks!: boolean;
}

class Address {
  @IsString() city!: string;
}

@Model({ naming: 'snake_case' })
class Owner {
  @Attr(t.tagged('kind', { cat: Cat, dog: Dog })) pet!: Cat | Dog;
  @Attr([() => Owner]) heirs: Owner[] = [];
  @Attr(Address, { input: false }) home!: Address;
  @Attr(String, { nullable: true }) nickName!: string | null;
  @Attr(t.int) @ApiProperty({ type: String, format: 'uuid', required: false }) outerId!: number;
}

@Model({ naming: 'snake_case' })
class Search {
  @Attr(t.int) @Max(100) @ApiProperty({ description: 'Rows' }) pageSize = 20;
  @Attr([String]) tags!: string[];
  @Attr(Dog, { optional: true }) like?: Dog;
  @Attr(String, { optional: true }) sort?: string;
  @Attr(String, { input: false }) tenant = '';
}

class Folder {
  @Attr([() => Folder]) folders!: Folder[];
}

class Route {
  @Attr(t.int) id!: number;
}

class Legacy {
  @ApiProperty({ type: [User] }) users!: User[];
}

/** It has the name of another class. */
const OtherDog = (() => {
  class Dog {
    @Attr(String) breed!: string;
  }
  return Dog;
})();

/** As Nest's CLI plugin compiles a class. */
@Model({ naming: 'snake_case' })
class Compiled {
  @Attr(t.int) itemCount!: number;
  cache = '';
  static _OPENAPI_METADATA_FACTORY() {
    return {
      itemCount: { required: true, type: () => Number, description: 'From a comment' },
      cache: { required: true, type: () => String },
    };
  }
}

class NewOwner extends OmitType(Owner, ['heirs', 'home', 'pet']) {}

class CatChanges extends PartialType(Cat) {}

class Filter {
  @Attr(t.enum(['new', 'old']))
  @ApiProperty({ enum: ['new', 'old'], enumName: 'Age' })
  age!: string;
  @Attr(t.int) limit!: number;
  @Expose() @ApiProperty({ type: String }) text!: string;
}

/** It has none of embody's decorators, and the CLI plugin has described it. */
class Described {
  static _OPENAPI_METADATA_FACTORY() {
    return { size: { required: true, type: () => Number } };
  }
}

class DescribedChanges extends PartialType(Described) {}

@Controller()
class Routes {
  @Post('owners') @ApiOkResponse({ type: Legacy }) create(@Body() owner: Owner) {
    return owner;
  }
  @Get('owners/:id')
  @ApiQuery({ name: 'sort', enum: ['age'], required: false })
  @ApiOkResponse({ type: OtherDog })
  search(@Param() route: Route, @Query() search: Search) {
    return [route, search];
  }
  // NestJS 12 describes a Standard Schema by itself.
  @Post('standard') standard(
    @Body((isNest12 ? { schema: Mapper.schema(Folder) } : undefined) as any) folder: object,
  ) {
    return folder;
  }
  @Post('derived') @ApiOkResponse({ type: CatChanges }) derived(@Body() body: NewOwner) {
    return body;
  }
  @Post('filtered') @ApiQuery({ name: 'limit', description: 'At most' }) filtered(
    @Query() filter: Filter,
    @Body() body: DescribedChanges,
  ) {
    return [filter, body];
  }
  @Post('compiled') compiled(@Body() body: Compiled) {
    return body;
  }
}

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

async function documents(openapi = '3.0.0', options = {}) {
  const app = await createApp({ controllers: [Routes] });
  const config = { ...new DocumentBuilder().setTitle('Pets').setVersion('1').build(), openapi };
  const asJSON = (document: object) => JSON.parse(JSON.stringify(document));
  const ours = asJSON(createDocument(app, config, options));
  const nests = asJSON(SwaggerModule.createDocument(app, config));
  await app.close();
  return { ours, nests, schemas: ours.components.schemas };
}

describe('createDocument', () => {
  test('keeps a type that only one side knows, and gives an enum no style', async () => {
    const { ours, schemas } = await documents();
    const parameters = Object.fromEntries(
      ours.paths['/filtered'].post.parameters.map((each) => [each.name, each]),
    );
    deepEqual(parameters.text.schema, { type: 'string' });
    deepEqual(
      [parameters.limit.schema, parameters.limit.description],
      [{ type: 'integer' }, 'At most'],
    );
    equal(parameters.age.style, undefined);
    deepEqual(schemas.DescribedChanges, {
      type: 'object',
      properties: { size: { type: 'number' } },
    });
  });

  for (const version of ['3.0.0', '3.1.0']) {
    test(`writes valid OpenAPI ${version}, and leaves no trace`, async () => {
      const { ours, nests } = await documents(version);
      doesNotMatch(JSON.stringify([ours, nests]), /embody/);
      deepEqual(nests.components.schemas.User.properties, {});
      deepEqual(ours.components.schemas.Legacy, nests.components.schemas.Legacy);
      await SwaggerParser.validate(ours, { resolve: { external: false } });
    });
  }

  test('gives JSON names, rules, readOnly and writeOnly, inside Nest’s own classes too', async () => {
    const { schemas } = await documents();
    deepEqual(schemas.User.properties, {
      age: { type: 'integer' },
      e_mail: { type: 'string', format: 'email' },
      is_active: { type: 'boolean' },
      admin: { type: 'boolean', readOnly: true },
      password: { type: 'string', minLength: 8, writeOnly: true },
    });
    deepEqual(schemas.User.required, ['age']);
  });

  test('gives tagged unions, recursion, and two classes of one name', async () => {
    const { schemas } = await documents();
    const { pet, heirs, home, nick_name } = schemas.Owner.properties;
    deepEqual(
      pet.oneOf.map((branch: any) => [branch.properties.kind.enum, branch.allOf]),
      [
        [['cat'], [ref('Cat')]],
        [['dog'], [ref('Dog2')]],
      ],
    );
    deepEqual(Object.keys({ ...schemas.Dog.properties, ...schemas.Dog2.properties }), [
      'breed',
      'barks',
    ]);
    deepEqual(heirs, { type: 'array', items: ref('Owner') });
    deepEqual(home, { allOf: [ref('Address')], readOnly: true });
    deepEqual(schemas.Address.required, ['city']);
    equal(nick_name.nullable, true);
  });

  test('@ApiProperty wins in what it says, and the CLI plugin gives only comments', async () => {
    const { schemas } = await documents();
    deepEqual(schemas.Owner.properties.outer_id, { type: 'string', format: 'uuid' });
    deepEqual(schemas.Owner.required, ['pet', 'nick_name']);
    const { lives } = schemas.Cat.properties;
    deepEqual([lives.type, lives.description], ['integer', 'How many are left']);
    const { item_count, ...others } = schemas.Compiled.properties;
    deepEqual([item_count.type, item_count.description, others], ['integer', 'From a comment', {}]);
  });

  test('a derived class keeps its source’s @ApiProperty', async () => {
    const { Cat, CatChanges, Owner, NewOwner } = (await documents()).schemas;
    const { nick_name, outer_id } = Owner.properties;
    deepEqual(NewOwner.properties, { nick_name, outer_id });
    deepEqual(CatChanges, { type: 'object', properties: Cat.properties });
  });

  test('gives query and path parameters', async () => {
    const { ours, schemas } = await documents();
    const { parameters } = ours.paths['/owners/{id}'].get;
    const byName = Object.fromEntries(parameters.map((each: any) => [each.name, each]));
    deepEqual(parameters.map((each: any) => `${each.in} ${each.name} ${each.required}`).sort(), [
      'path id true',
      'query like false',
      'query page_size false',
      'query sort false',
      'query tags true',
    ]);
    deepEqual([byName.page_size.description, byName.page_size.schema.maximum], ['Rows', 100]);
    deepEqual([byName.like.style, byName.like.schema], ['deepObject', ref('Dog2')]);
    deepEqual(byName.sort.schema.enum, ['age']);
    ok(!('Search' in schemas));
  });

  test('a recursive Standard Schema refers to its class', { skip: !isNest12 }, async () => {
    const { schemas } = await documents();
    deepEqual(schemas.Folder.properties.folders.items, ref('Folder'));
  });

  test('takes the mapper’s options', async () => {
    const { schemas } = await documents('3.0.0', {
      mapper: { naming: (key: string) => key.toUpperCase() },
    });
    deepEqual(Object.keys(schemas.Cat.properties), ['LIVES']);
  });
});
