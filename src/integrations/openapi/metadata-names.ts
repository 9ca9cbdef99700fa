// Where the decorators of `@nestjs/swagger` keep what they are given.

/** On a prototype: each described key, after a colon. */
export const PROPERTY_LIST = 'swagger/apiModelPropertiesArray';

/** On a property: the options of `@ApiProperty`. */
export const PROPERTY = 'swagger/apiModelProperties';

/** On a property: `@ApiHideProperty`. */
export const HIDDEN = 'swagger/apiModelPropertyHidden';

/** On a class: `@ApiSchema`. */
export const SCHEMA = 'swagger/apiSchema';

/** On a class: the static method that Nest's CLI plugin adds. */
export const PLUGIN_FACTORY = '_OPENAPI_METADATA_FACTORY';
