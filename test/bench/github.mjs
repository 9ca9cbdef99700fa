// The classes that `embody generate` writes for GitHub's OpenAPI document, on its response examples.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv } from 'ajv';
import { Mapper } from 'embody';
import { generateClasses } from 'embody/schema';
import { transformSync } from 'esbuild';
import { z } from 'zod';
import { raceApart } from './apart.mjs';
import { duration, figure, table } from './report.mjs';

/** The response examples whose schema is a `$ref`, each once, as the schema's key and JSON text. */
export function examplesIn(document) {
  const keyOf = ({ $ref }) => $ref.split('/').at(-1);
  const resolved = (item, table) => (item.$ref ? document.components[table][keyOf(item)] : item);
  const responses = Object.values(document.paths)
    .flatMap((path) => Object.values(path))
    .flatMap((operation) => Object.values(operation.responses ?? {}));
  const found = new Map();
  for (const response of responses) {
    const { schema, examples = {} } = response.content?.['application/json'] ?? {};
    for (const example of schema?.$ref ? Object.values(examples) : []) {
      const text = JSON.stringify(resolved(example, 'examples').value);
      found.set(schema.$ref + (example.$ref ?? text), { key: keyOf(schema), text });
    }
  }
  return [...found.values()];
}

/** The schemas, with `nullable` read as "or null". */
const definitionsOf = ({ components: { schemas } }) =>
  JSON.parse(JSON.stringify(schemas), (_, value) => {
    if (typeof value?.nullable !== 'boolean') return value;
    const { nullable, ...rest } = value;
    return nullable ? { anyOf: [rest, { type: 'null' }] } : rest;
  });

/** Ajv's verdict, with formats off. */
export function judgeFor(document) {
  const ajv = new Ajv({ strict: false, validateFormats: false, inlineRefs: false });
  ajv.addSchema({ components: { schemas: definitionsOf(document) } }, 'api');
  return ({ key, text }) => ajv.validate(`api#/components/schemas/${key}`, JSON.parse(text));
}

export function exportsOf(source, experimentalDecorators = false) {
  const { code } = transformSync(source, {
    loader: 'ts',
    format: 'cjs',
    target: 'es2022',
    tsconfigRaw: { compilerOptions: { experimentalDecorators } },
  });
  const module = {};
  new Function('module', 'require', code)(module, createRequire(import.meta.url));
  return module.exports;
}

/** For each schema's key, a zod schema that checks no format, and so makes no Dates. */
function zodSchemas(document) {
  const definitions = definitionsOf(document);
  const inlined = (schema) =>
    JSON.parse(JSON.stringify(schema), (_, value) => {
      if (typeof value?.$ref === 'string')
        return inlined(definitions[value.$ref.split('/').at(-1)]);
      if (value?.type !== 'string') return value;
      return { ...value, format: undefined };
    });
  return (key) => z.compile(z.fromJSONSchema(inlined(definitions[key])));
}

const ZOD = 'zod, compiled';
const LEGACY = 'embody, legacy decorators';
const STANDARD = 'embody, standard decorators';

export function jobOf(file, name) {
  const document = JSON.parse(readFileSync(file, 'utf8'));
  const valid = examplesIn(document).filter(judgeFor(document));
  const jobs = (typeFor) => valid.map(({ key, text }) => [typeFor(key), JSON.parse(text)]);
  if (name === ZOD) {
    return [(list) => list.map(([schema, json]) => schema.parse(json)), jobs(zodSchemas(document))];
  }
  const { source, names } = generateClasses(document);
  const types = exportsOf(source, name === LEGACY);
  const inflate = ([type, json]) => Mapper.fromJSON(type, json);
  return [(list) => list.map(inflate), jobs((key) => types[names[key]])];
}

export async function reportExamples(file) {
  const times = await raceApart(import.meta.url, [file], [ZOD, LEGACY, STANDARD]);
  table(
    'Inflating each of GitHub’s examples once',
    ['', 'time', 'over compiled zod'],
    Object.entries(times).map(([name, ns]) => [name, duration(ns), `${figure(ns / times[ZOD])}×`]),
  );
}
