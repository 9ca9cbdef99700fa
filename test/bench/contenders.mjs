import { instanceToPlain, plainToInstance, Type } from 'class-transformer';
import * as rules from 'class-validator';
import { Mapper } from 'embody';
import serializr from 'serializr';
import * as S from 'sury';
import * as v from 'valibot';
import { z } from 'zod';
import { embodyType } from './embody-type.mjs';
import { declare, evaluate } from './shape.mjs';
import { straightLine } from './straight-line.mjs';
import { withTypia } from './typia/contender.mjs';

// Each takes a shape and gives `inflate`, `deflate` if it can, `parse` if it reads text, and `classes` if it builds them.

const embody = (mapper) => (shape) => {
  const { classes, type } = embodyType(shape);
  const calls = evaluate(
    'return { inflate: (x) => mapper.fromJSON(type, x), deflate: (x) => mapper.toJSON(x), parse: (x) => mapper.parse(type, x) }',
    { mapper, type },
  );
  return { classes, type, ...calls };
};

const innermost = (type) => (type.of ? innermost(type.of) : type);
const RULES = {
  string: 'IsString',
  number: 'IsNumber',
  boolean: 'IsBoolean',
  date: 'IsDate',
  class: 'ValidateNested',
};

const classTransformer = (validates) => (shape) => {
  const classes = declare(shape);
  for (const { name, fields } of shape.classes) {
    for (const [key, type] of fields) {
      const { prototype } = classes[name];
      const leaf = innermost(type);
      // It builds the values of a Map, but not those of a record.
      if (type.kind === 'record' && leaf.name)
        Reflect.defineMetadata('design:type', Map, prototype, key);
      if (leaf.name || leaf.kind === 'date') Type(() => classes[leaf.name] ?? Date)(prototype, key);
      if (!validates) continue;
      if (type.optional || type.nullable) rules.IsOptional()(prototype, key);
      // Its rules reach one array deep, unless the elements are objects.
      const reaches = leaf.name || leaf === type || (type.kind === 'array' && type.of === leaf);
      const rule = reaches
        ? (RULES[leaf.kind] ?? 'Allow')
        : type.kind === 'array'
          ? 'IsArray'
          : 'IsObject';
      const options = { each: !!reaches && leaf !== type };
      (rule === 'IsNumber' ? rules.IsNumber({}, options) : rules[rule](options))(prototype, key);
    }
  }
  const Root = classes[innermost(shape.root).name];
  function inflate(json) {
    const instance = plainToInstance(Root, json);
    const errors = validates ? rules.validateSync(instance, { forbidUnknownValues: false }) : [];
    if (errors.length > 0) throw new Error(errors.join());
    return instance;
  }
  return { classes, inflate, deflate: validates ? undefined : instanceToPlain };
};

function withSerializr(shape) {
  const classes = declare(shape);
  const {
    createModelSchema,
    custom,
    deserialize,
    list,
    map,
    object,
    optional,
    primitive,
    raw,
    serialize,
  } = serializr;
  const date = custom(
    (value) => value && value.toISOString(),
    (text) => text && new Date(text),
  );
  function schemaOf({ kind, name, of }) {
    if (of) return (kind === 'array' ? list : map)(schemaOf(of));
    return name ? object(classes[name]) : ({ date, unknown: raw() }[kind] ?? primitive());
  }
  for (const { name, fields } of shape.classes) {
    const properties = fields.map(([key, type]) => [
      key,
      type.optional ? optional(schemaOf(type)) : schemaOf(type),
    ]);
    createModelSchema(classes[name], Object.fromEntries(properties));
  }
  const Root = classes[innermost(shape.root).name];
  return {
    classes,
    inflate: (json) => deserialize(Root, json),
    deflate: (value) => serialize(Root, value),
  };
}

const zod = (prepare) => (shape) => {
  const objects = {};
  function schemaOf({ kind, name, of, nullable, optional }) {
    let schema = objects[name];
    if (of) schema = kind === 'array' ? z.array(schemaOf(of)) : z.record(z.string(), schemaOf(of));
    schema ??= kind === 'date' ? z.coerce.date() : z[kind]();
    if (nullable) schema = schema.nullable();
    return optional ? schema.optional() : schema;
  }
  for (const { name, fields } of shape.classes) {
    objects[name] = z.object(
      Object.fromEntries(fields.map(([key, type]) => [key, schemaOf(type)])),
    );
  }
  return {
    inflate: evaluate('return (x) => schema.parse(x)', { schema: prepare(schemaOf(shape.root)) }),
  };
};

function withValibot(shape) {
  const objects = {};
  const date = v.pipe(v.string(), v.toDate());
  function schemaOf({ kind, name, of, nullable, optional }) {
    let schema = objects[name];
    if (of) schema = kind === 'array' ? v.array(schemaOf(of)) : v.record(v.string(), schemaOf(of));
    schema ??= kind === 'date' ? date : v[kind]();
    if (nullable) schema = v.nullable(schema);
    return optional ? v.optional(schema) : schema;
  }
  for (const { name, fields } of shape.classes) {
    objects[name] = v.object(
      Object.fromEntries(fields.map(([key, type]) => [key, schemaOf(type)])),
    );
  }
  const schema = schemaOf(shape.root);
  return { inflate: evaluate('return (x) => parse(schema, x)', { schema, parse: v.parse }) };
}

function withSury(shape) {
  const objects = {};
  const date = S.string.with(S.to, S.date);
  function schemaOf({ kind, name, of, nullable, optional }) {
    let schema = objects[name];
    if (of) schema = S[kind](schemaOf(of));
    schema ??= kind === 'date' ? date : S[kind];
    if (nullable) schema = S.nullable(schema);
    return optional ? S.optional(schema) : schema;
  }
  for (const { name, fields } of shape.classes) {
    objects[name] = S.schema(
      Object.fromEntries(fields.map(([key, type]) => [key, schemaOf(type)])),
    );
  }
  const parse = S.parseOrThrow(schemaOf(shape.root));
  return { inflate: evaluate('return (x) => parse(x)', { parse }), source: String(parse) };
}

export const CONTENDERS = {
  'hand-written': straightLine,
  embody: embody(Mapper),
  'embody, `compile: false`': embody(new Mapper({ compile: false })),
  'zod, compiled': zod(z.compile),
  zod: zod((schema) => schema),
  typia: withTypia,
  Sury: withSury,
  valibot: withValibot,
  serializr: withSerializr,
  'class-transformer': classTransformer(false),
  'class-transformer + class-validator': classTransformer(true),
};
