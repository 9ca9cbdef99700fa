// Generated classes, options and inputs, through Nest's pipe and interceptor and through ours.
import { deepStrictEqual, ok } from 'node:assert/strict';
import { test } from 'node:test';
import * as nest from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import * as ours from 'embody/nest';
import { firstValueFrom, of } from 'rxjs';
import { Cases, show } from '../../compat/cases.js';
import { seedsFor } from '../../support/seeds.js';

async function compare(callFor: (cases: Cases) => (library: any, input: unknown) => unknown) {
  const results: string[] = [];
  for (const seed of seedsFor(60)) {
    const cases = new Cases(seed * 104729);
    // Under Nest's own pipe, a rule that throws while another is pending would end the process.
    cases.hasPromises = false;
    for (let count = 0; count < 3; count++) cases.defineClass();
    for (let round = 0; round < 8; round++) {
      const make = cases.int(5) === 0 ? cases.value() : cases.object();
      const call = callFor(cases);
      const theirs = await cases.outcome(make, (input) => call(nest, input));
      deepStrictEqual(await cases.outcome(make, (input) => call(ours, input)), theirs);
      results.push(theirs.result);
    }
  }
  return results;
}

test('ValidationPipe answers as Nest’s does', async () => {
  const results = await compare((cases) => {
    const options = cases.options({
      ...(cases.int(4) > 0 && cases.validatorOptions()),
      transform: cases.maybe(true, 2),
      transformOptions: cases.maybe(cases.transformOptions(), 2),
      disableErrorMessages: cases.maybe(true, 10),
      errorHttpStatusCode: cases.maybe(422),
      errorFormat: cases.maybe('grouped'),
      expectedType: cases.maybe(cases.classes[0], 10),
      validateCustomDecorators: cases.maybe(true),
      exceptionFactory: cases.maybe((errors) => new nest.ConflictException({ errors })),
    });
    const metadata = {
      type: cases.pick(['body', 'body', 'query', 'param', 'custom']),
      metatype:
        cases.maybe(cases.pick([Number, Boolean, Array, { A: 'a' }]), 8) ??
        cases.pick(cases.classes),
      data: cases.maybe('key'),
    };
    return ({ ValidationPipe }, input) =>
      new ValidationPipe(options).transform(input, metadata).catch((error) => {
        if (!(error instanceof nest.HttpException)) throw error;
        return `refused ${error.getStatus()} ${show(error.getResponse())}`;
      });
  });
  const refused = results.filter((result) => result.includes('refused 4')).length;
  ok(refused > 50 && refused < 400, `${refused} were refused`);
});

test('ClassSerializerInterceptor writes as Nest’s does', () =>
  compare((cases) => {
    const defaults = cases.maybe(cases.transformOptions(), 2);
    const handler = () => {};
    const options = {
      ...cases.transformOptions(),
      type: cases.maybe(cases.pick(cases.classes), 2),
    };
    if (cases.int(2)) nest.SerializeOptions(options)(handler);
    const context = { getHandler: () => handler, getClass: () => Object, getType: () => 'http' };
    return async ({ ClassSerializerInterceptor }, input) => {
      const interceptor = new ClassSerializerInterceptor(new Reflector(), defaults);
      return firstValueFrom(await interceptor.intercept(context, { handle: () => of(input) }));
    };
  }).then(() => {}));
