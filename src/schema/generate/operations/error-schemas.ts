import { fingerprint } from '../../json-schema/exact-keywords.js';
import type { Schema } from '../../json-schema/schema-index.js';
import type { ApiDocument, Operation } from './document.js';
import { mediaOf } from './media.js';

/** Knows which schemas a document uses only for errors, so that a lone `default` is not mistaken for a success. */
export class ErrorSchemas {
  private errorsOnly: Set<unknown> | undefined;

  constructor(private readonly document: ApiDocument) {}

  /** True if a response has a body that other operations give for errors, and that none gives for a success. */
  describesError(response: Schema, operation: Operation): boolean {
    const errors = (this.errorsOnly ??= this.findErrorsOnly());
    return this.identitiesOf(response, operation).some((each) => errors.has(each));
  }

  private findErrorsOnly(): Set<unknown> {
    const [errors, successes] = [new Set<unknown>(), new Set<unknown>()];
    for (const operation of this.document.operations()) {
      const responses = this.document.entries(operation.own, 'responses');
      const listsSuccess = responses.some(([status]) => /^[23]/.test(status));
      for (const [status, response] of responses) {
        const isError = /^[45]/.test(status) || (status === 'default' && listsSuccess);
        const uses = status.startsWith('2') ? successes : isError ? errors : undefined;
        for (const each of this.identitiesOf(response, operation)) uses?.add(each);
      }
    }
    return new Set([...errors].filter((each) => !successes.has(each)));
  }

  /** Lists values that are equal for responses with the same body. A bare string or object identifies nothing. */
  private identitiesOf(response: Schema, operation: Operation): unknown[] {
    const { document } = this;
    const ofSchemas = mediaOf(document, response, operation, 'produces').flatMap(({ schema }) => {
      const isDistinctive = schema && (schema.properties ?? schema.allOf ?? schema.items);
      return (
        (schema && document.index.target(schema)) ?? (isDistinctive ? fingerprint(schema) : [])
      );
    });
    return [response, ...ofSchemas];
  }
}
