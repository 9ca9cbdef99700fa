// Value objects and classes with constructors, as parameters, bodies and replies.
import { deepEqual, equal, ok } from 'node:assert/strict';
import { describe, test } from 'node:test';
import SwaggerParser from '@apidevtools/swagger-parser';
import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiOkResponse, DocumentBuilder } from '@nestjs/swagger';
import { Attr, Model, t } from 'embody';
import { EmbodyInterceptor, EmbodyPipe, ValidationPipe } from 'embody/nest';
import { createDocument } from 'embody/swagger';
import { createApp, serve } from './serve.js';

@Model({ transparent: true, immutable: true, args: { value: t.int } })
class Quantity {
  private constructor(readonly value: number) {
    if (value < 1) throw new RangeError('a quantity is at least 1');
  }
}

@Model({ args: ['quantity'] })
class Line {
  readonly #quantity: Quantity;
  @Attr(String, { output: false }) note = '';

  private constructor(quantity: Quantity) {
    if (quantity.value > 9) throw new RangeError('a line has at most 9 items');
    this.#quantity = quantity;
  }

  @Attr(Quantity) get quantity() {
    return this.#quantity;
  }
}

@Controller()
class Lines {
  @Post('lines') @ApiOkResponse({ type: Line }) add(@Body() line: Line) {
    return line;
  }
  @Get('sum/:a') @ApiOkResponse({ type: Quantity }) sum(
    @Param('a') a: Quantity,
    @Query('b') b: Quantity,
  ) {
    return { sum: a.value + b.value };
  }
  @Get('search') search(@Query() line: Line) {
    return line;
  }
}

const PIPES = {
  EmbodyPipe: () => new EmbodyPipe(),
  ValidationPipe: () => new ValidationPipe({ transform: true }),
};

for (const [name, pipe] of Object.entries(PIPES)) {
  describe(`domain classes under ${name}`, () => {
    const served = (use) =>
      serve(
        { controllers: [Lines] },
        (app) => app.useGlobalPipes(pipe()).useGlobalInterceptors(new EmbodyInterceptor()),
        use,
      );
    const refusalOf = ([status, body]) => [status, JSON.stringify(body)] as const;

    test('a body and a query go through the constructor', () =>
      served(async (send) => {
        deepEqual(await send('/lines', { quantity: 2, note: 'x' }), [201, { quantity: 2 }]);
        deepEqual(await send('/search?quantity=2'), [200, { quantity: 2 }]);
        for (const [quantity, words] of [
          [0, 'at least 1'],
          [10, 'at most 9'],
        ] as const) {
          const [status, text] = refusalOf(await send('/lines', { quantity }));
          ok(status === 400 && text.includes(words), text);
        }
      }));

    test('a transparent class is one parameter', () =>
      served(async (send) => {
        deepEqual(await send('/sum/1?b=2'), [200, { sum: 3 }]);
        for (const path of ['/sum/0?b=2', '/sum/1?b=x']) equal((await send(path))[0], 400);
      }));
  });
}

test('Swagger shows a transparent class as its value, and an argument as input', async () => {
  const app = await createApp({ controllers: [Lines] });
  const document: any = createDocument(app, new DocumentBuilder().build());
  const { paths }: any = await SwaggerParser.validate(structuredClone(document));
  const typesOf = ({ parameters }) => parameters.map(({ name, schema }) => [name, schema.type]);
  const schemaIn = ({ content }) => content['application/json'].schema;

  const line = schemaIn(paths['/lines'].post.requestBody);
  deepEqual([line.properties.quantity.type, line.required], ['integer', ['quantity']]);
  equal(line.properties.quantity.readOnly, undefined);
  deepEqual(typesOf(paths['/sum/{a}'].get), [
    ['a', 'integer'],
    ['b', 'integer'],
  ]);
  equal(schemaIn(paths['/sum/{a}'].get.responses[200]).type, 'integer');
  deepEqual(typesOf(paths['/search'].get).sort(), [
    ['note', 'string'],
    ['quantity', 'integer'],
  ]);
});
