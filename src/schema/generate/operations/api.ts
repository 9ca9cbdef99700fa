import { pascalCase } from '../../names.js';
import type { EndpointNode } from '../../source/endpoints.js';
import { type Declaration, declarationsIn, type TypeNode } from '../../source/nodes.js';
import type { Generator } from '../generator.js';
import { Contents } from './contents.js';
import type { ApiDocument, Operation } from './document.js';
import { endpointsOf, type NamedOperation, OperationNames } from './endpoints.js';
import { ErrorSchemas } from './error-schemas.js';

/** What a document says beyond its named schemas, as far as it is asked for. */
export class Api {
  private readonly names = new OperationNames();
  readonly operations: NamedOperation[];

  constructor(
    private readonly generator: Generator,
    private readonly document: ApiDocument,
  ) {
    this.operations = this.names.named(document.operations());
  }

  endpoints(operations: NamedOperation[]): EndpointNode[] {
    const { names, document } = this;
    const errorSchemas = new ErrorSchemas(document);
    return operations.flatMap((each) =>
      endpointsOf(this.generator, document, each, { names, errorSchemas }),
    );
  }

  /** The classes of the named responses, and the payload of each webhook. */
  otherDeclarations(): Declaration[] {
    const ofResponses = this.document.responses().flatMap(([name, response]) => {
      const operation = { method: 'GET', path: '', own: {}, item: {}, parameters: [] };
      const type = this.contentsOf(operation, name).reply(response, '')?.type;
      return type ? declarationsIn(type) : [];
    });
    return [
      ...ofResponses,
      ...this.document.webhooks().flatMap((webhook) => this.payloadOf(webhook)),
    ];
  }

  private payloadOf(webhook: Operation): Declaration[] {
    const contents = this.contentsOf(webhook, webhook.path);
    const type: TypeNode | undefined = contents.bodies('Payload')[0]?.content.type;
    if (!type || type.kind === 'class' || type.kind === 'alias') return type ? [type] : [];
    const name = this.generator.names.claim(`${pascalCase(webhook.path)}Payload`);
    return [{ kind: 'alias', name, type, unchecked: contents.unchecked }];
  }

  private contentsOf(operation: Operation, name: string): Contents {
    return new Contents(this.generator, this.document, operation, pascalCase(name));
  }
}
