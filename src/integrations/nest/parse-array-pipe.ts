import {
  Optional,
  type ParseArrayOptions,
  ParseArrayPipe as NestArrayPipe,
  ValidationPipe as NestPipe,
} from '@nestjs/common';
import type { MapperOptions } from '../../index.js';
import { assume } from '../../internal.js';
import { ValidationPipe } from './validation-pipe.js';

type Options = ParseArrayOptions & Pick<MapperOptions, 'force' | 'messages'>;

/** Nest's `ParseArrayPipe`, with the same options and replies, but with embody's `ValidationPipe` for the items. */
export class ParseArrayPipe extends NestArrayPipe {
  constructor(options?: Options) {
    super(options);
    assume(
      '@nestjs/common',
      'ParseArrayPipe checks its items with its validationPipe',
      () => this.validationPipe instanceof NestPipe,
    );
    const validationPipe = new ItemPipe({
      transform: true,
      validateCustomDecorators: true,
      ...options,
      // NestJS 12 tells its own refusals from other errors by the factory that it has put around the program's.
      exceptionFactory:
        options?.exceptionFactory && (this.exceptionFactory as (errors: unknown) => unknown),
    });
    Object.assign(this, { validationPipe });
  }
}

/** Nest says of every item that it is from a query. But it is JSON, in a body or parsed from the text. */
class ItemPipe extends ValidationPipe {
  override transform(...[item, metadata]: Parameters<ValidationPipe['transform']>) {
    return super.transform(item, { ...metadata, type: 'body' });
  }
}

// Nest's injector does not look for this on a parent class.
Optional()(ParseArrayPipe, undefined, 0);
