import { NARROWING, splitAtSpaces } from '../../json-schema/keywords.js';

/** The objects of OpenAPI 2.0 to 3.2 that can bear on a request or a reply. */
export type ObjectKind =
  | 'document' | 'components' | 'server' | 'serverVariable' | 'securityScheme' | 'pathItem' | 'operation'
  | 'parameter' | 'requestBody' | 'response' | 'mediaType' | 'encoding' | 'reference' | 'schema'
  | 'discriminator'; // prettier-ignore

/** A field's value: one object, a list of them, or a map of them by name. */
export type Holding = [shape: 'one' | 'list' | 'map', kind: ObjectKind];

/** What the generator does with each field of an object. A field that is not here is reported as unknown. */
export interface ObjectFields {
  /** Fields that are read, and that hold other objects. */
  holding?: Record<string, Holding>;
  /** The other fields that are read. For a schema, those that are marked "Not checked" count too. */
  used?: string[];
  /** Fields that change no request and no reply, whatever they hold. So does any `x-` field that is not listed. */
  inert?: string[];
  /** Fields that would change one, but are not read. They are reported. */
  unsupported?: string[];
}

export const METHODS = splitAtSpaces('get put post delete options head patch trace query');

/** The keywords that Swagger's parameters share with schemas. */
const VALUE_KEYWORDS = splitAtSpaces(`
  type format default enum minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength
  pattern minItems maxItems uniqueItems`);

const each = (keys: string[], holding: Holding) =>
  Object.fromEntries(keys.map((key) => [key, holding]));

/**
 * Every field of every version, in one table. Frameworks mix the versions, so a field is read wherever it
 * appears. Info, Tag, Example, Link, Header, XML and OAuth Flow Objects lie only under inert fields.
 */
export const OPENAPI_FIELDS: Record<ObjectKind, ObjectFields> = {
  document: {
    holding: {
      servers: ['list', 'server'],
      components: ['one', 'components'],
      securityDefinitions: ['map', 'securityScheme'],
      ...each(splitAtSpaces('paths webhooks x-webhooks'), ['map', 'pathItem']),
    },
    // What these tables hold is audited where it is used.
    used: splitAtSpaces(
      'openapi swagger host basePath schemes consumes produces definitions $defs parameters responses',
    ),
    // A client sends the credentials that its user gives it, whatever `security` lists.
    inert: splitAtSpaces('info tags externalDocs security $schema'),
    unsupported: splitAtSpaces('$self jsonSchemaDialect x-ms-paths x-ms-parameterized-host'),
  },
  components: {
    holding: { securitySchemes: ['map', 'securityScheme'] },
    used: splitAtSpaces('schemas responses parameters requestBodies pathItems mediaTypes'),
    inert: splitAtSpaces('examples headers links callbacks'),
  },
  server: {
    holding: { variables: ['map', 'serverVariable'] },
    used: ['url'],
    inert: splitAtSpaces('name description'),
  },
  serverVariable: { used: splitAtSpaces('default enum'), inert: ['description'] },
  securityScheme: {
    used: splitAtSpaces('type scheme name in'),
    // These say how to get a token, which is up to the user.
    inert: splitAtSpaces(`
      description deprecated bearerFormat flows flow scopes authorizationUrl tokenUrl openIdConnectUrl
      oauth2MetadataUrl`),
  },
  pathItem: {
    holding: {
      ...each(METHODS, ['one', 'operation']),
      additionalOperations: ['map', 'operation'],
      servers: ['list', 'server'],
      parameters: ['list', 'parameter'],
    },
    inert: splitAtSpaces('summary description'),
    unsupported: ['x-amazon-apigateway-any-method'],
  },
  operation: {
    holding: {
      servers: ['list', 'server'],
      parameters: ['list', 'parameter'],
      requestBody: ['one', 'requestBody'],
      responses: ['map', 'response'],
    },
    used: splitAtSpaces(
      'operationId tags summary description deprecated security consumes produces schemes',
    ),
    inert: ['externalDocs'],
    unsupported: ['callbacks'],
  },
  parameter: {
    holding: { schema: ['one', 'schema'], items: ['one', 'schema'], content: ['map', 'mediaType'] },
    used: [
      ...splitAtSpaces(
        'name in required description deprecated example style explode allowReserved collectionFormat',
      ),
      ...VALUE_KEYWORDS,
    ],
    // An empty value is sent either way.
    inert: splitAtSpaces('examples allowEmptyValue'),
  },
  requestBody: {
    holding: { content: ['map', 'mediaType'], schema: ['one', 'schema'] },
    used: ['required'],
    inert: ['description'],
  },
  response: {
    holding: { content: ['map', 'mediaType'], schema: ['one', 'schema'] },
    // Only Content-Disposition is read. `api.send` gives the others as they came.
    used: ['headers'],
    inert: splitAtSpaces('summary description examples links'),
  },
  mediaType: {
    holding: {
      schema: ['one', 'schema'],
      itemSchema: ['one', 'schema'],
      encoding: ['map', 'encoding'],
    },
    inert: splitAtSpaces('description example examples'),
    unsupported: splitAtSpaces('prefixEncoding itemEncoding'),
  },
  encoding: {
    used: splitAtSpaces('contentType style explode allowReserved'),
    unsupported: splitAtSpaces('headers encoding prefixEncoding itemEncoding'),
  },
  reference: { used: ['$ref'], inert: splitAtSpaces('summary description') },
  schema: {
    holding: {
      ...each(splitAtSpaces('items additionalItems additionalProperties contentSchema'), [
        'one',
        'schema',
      ]),
      ...each(splitAtSpaces('allOf anyOf oneOf prefixItems'), ['list', 'schema']),
      ...each(splitAtSpaces('properties patternProperties'), ['map', 'schema']),
      discriminator: ['one', 'discriminator'],
    },
    used: [
      ...NARROWING,
      ...splitAtSpaces(`
        type nullable readOnly writeOnly title description deprecated default example examples contentMediaType
        contentEncoding minContains maxContains $ref $id $anchor $dynamicAnchor $defs definitions`),
    ],
    // XML is sent and received as text, which is reported where it happens.
    inert: splitAtSpaces('xml externalDocs $comment $schema $vocabulary $recursiveAnchor'),
    unsupported: ['collectionFormat'],
  },
  discriminator: { used: splitAtSpaces('propertyName mapping defaultMapping') },
};
