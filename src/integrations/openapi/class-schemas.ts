import { defaults, type Settings, settingsOf } from '../../calls/settings.js';
import type { MapperOptions } from '../../catalog/catalog.js';
import { jsonSchemaOf } from '../../features/json-schema/json-schema.js';
import { boundRules, type Rules } from '../../features/rules/rules.js';
import { bindClass } from '../../metadata/bind.js';
import { type Feature, install } from '../../metadata/feature.js';
import { findField } from '../../metadata/find-field.js';
import type { Class, Dict } from '../../support/objects.js';
import { annotated, componentAt, COMPONENTS } from './references.js';

const NO_RULES: Rules = {
  check() {},
  codeFor: () => undefined,
  sureTest: () => undefined,
  ownMessages: () => [],
  async: false,
  isConditional: false,
  empty: true,
  judgesUnread: false,
  annotate: (schema) => schema,
  required: () => false,
};

/** OpenAPI has one schema for both ways. Under this mode, which maps nothing, input's holds both. */
const bothWaysFeature: Feature = {
  name: 'both ways',
  field(field) {
    if (!field.mode.options.bothWays || field.reads === field.writes) return;
    const mark = field.reads ? { writeOnly: true } : { readOnly: true };
    const rules = boundRules.get(field) ?? NO_RULES;
    field.reads = true;
    boundRules.set(field, {
      ...rules,
      annotate: (schema, target) => annotated(rules.annotate(schema, target), mark),
    });
  },
};

/** Writes the schemas of classes into the components of one document. */
export class ClassSchemas {
  private readonly settings: Settings;

  constructor(options: MapperOptions | undefined) {
    install(bothWaysFeature);
    const settings = settingsOf(defaults, options);
    this.settings = { ...settings, mode: settings.mode.with({ bothWays: true }) };
  }

  /** The classes that a class's fields may hold, at any depth. */
  within(target: Class): Set<Class> {
    const { mode } = this.settings;
    const classes = new Set<Class>();
    findField(mode.classType(target), mode, ({ plan }) => void classes.add(plan.target));
    classes.delete(target);
    return classes;
  }

  /** Each field's JSON key, by its property. Undefined for one that is under a path, or left out. */
  keysOf(target: Class): Map<string, string | undefined> {
    const { fields } = bindClass(target, this.settings.mode);
    return new Map(
      fields.map(({ key, name, reads }) => [
        key,
        reads && typeof name === 'string' ? name : undefined,
      ]),
    );
  }

  /** Adds a class, and all that it refers to, and gives its name there. */
  define(target: Class, into: Dict, openapi: string): string {
    const dialect = openapi.startsWith('3.0') ? 'openapi-3.0' : 'draft-2020-12';
    const definitions = { at: COMPONENTS, into };
    const schema = jsonSchemaOf(target, { target: dialect, definitions }, this.settings);
    const defined = componentAt(schema.$ref);
    if (defined) return defined;
    // A class with coercions of its own is one of several forms.
    const name = `${target.name}Forms`;
    into[name] = schema;
    return name;
  }
}
