// Classes that embody makes or writes, on large real inputs.
import { deepEqual, equal, ok } from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { parse as parseYAML } from 'yaml';
import { EXAMPLE_DOCUMENTS } from '../../schema/example-documents.cjs';
import { canonical, sampleSets } from '../../schema/samples.cjs';
import { node, read, root, run, TSC, tsconfig, write } from '../support.mjs';

const require = createRequire(import.meta.url);
const githubSchema = require('@octokit/webhooks-schemas');
const events = require('@octokit/webhooks-examples').map(({ examples }) => examples);
const payloads = events.flat();

const DIALECTS = {
  legacy: { experimentalDecorators: true, emitDecoratorMetadata: true },
  standard: {},
};

function validPayloads() {
  const ajv = addFormats(new Ajv({ strict: false, inlineRefs: false, code: { optimize: false } }));
  const isValid = ajv.compile(githubSchema);
  const valid = payloads.filter((payload) => isValid(payload));
  deepEqual([valid.length, payloads.length], [276, 329]);
  return valid;
}

/** Checks modules in both decorator modes, with and without `embody/strict`. Gives each mode's exports. */
async function compile(folder, sources) {
  const files = Object.fromEntries(sources.map((source, index) => [`${index}.cts`, source]));
  const names = Object.keys(files);
  write(folder, { ...files, 'strict.cts': "import 'embody/strict';" });
  const exports = [];
  for (const [outDir, dialect] of Object.entries(DIALECTS)) {
    const options = { ...dialect, outDir, rootDir: '.', noUnusedLocals: true, skipLibCheck: true };
    for (const included of [[...names, 'strict.cts'], names]) {
      await node(write(folder, { 'tsconfig.json': tsconfig(included, options) }), TSC[7]);
    }
    exports.push(sources.map((_, index) => require(join(folder, outDir, `${index}.cjs`))));
  }
  return exports;
}

/** Every value that a document gives as an example, and some that many schemas take. */
function examplesIn(text) {
  const found = [{}, [], '', 0];
  JSON.stringify(parseYAML(text, { maxAliasCount: -1 }), (key, value) => {
    if (key === 'example' || key === 'value') found.push(value);
    return value;
  });
  return [...new Set(found.map((value) => JSON.stringify(value)))];
}

/** The keys, or `$`, at which a tree holds a plain object that has any keys. */
function plainIn(value, key = '$') {
  if (typeof value !== 'object' || !value) return [];
  if (value.constructor === Object && Object.keys(value).length > 0) return [key];
  return Object.entries(value).flatMap(([inner, item]) => plainIn(item, inner));
}

const PROGRAM = `
  import { Mapper } from 'embody';
  import { Entry } from './entry.js';
  import { Pet } from './models.js';
  const pet: Pet = Mapper.fromJSON(Pet, { name: 'Rex', photoUrls: [], tags: [{ id: 1 }] });
  const entry: Entry = Mapper.fromJSON(Entry, { posted_at: '2024-02-29T00:00:00.000Z' });
  console.log(pet.tags?.[0]?.constructor.name, entry.postedAt.getUTCFullYear());`;

function checkCommands(installed) {
  test('what the two commands write compiles and runs in a new project', async () => {
    const folder = write(join(installed, 'commands'), {
      'api.yaml': EXAMPLE_DOCUMENTS.find(({ name }) => /3\.0.yaml.petstore\.yaml/.test(name)).text,
      'sample.json': { posted_at: '2022-08-20T16:36:00.000Z' },
      'main.ts': PROGRAM,
      'tsconfig.json': tsconfig(['main.ts']),
    });
    const embody = (line) => run(folder, 'npx', '--no', '--', 'embody', ...line.split(' '));
    await embody('generate api.yaml --out models.ts');
    await embody('infer sample.json --name Entry --out entry.ts');
    await node(folder, TSC[6]);
    equal(await node(folder, 'main.js'), 'Tag 2024\n');
  });
}

function checkGenerated(installed, { Mapper, fromJSONSchema, generateClasses }) {
  const lossless = new Mapper({ lossless: true });
  const comeBack = (type, text) => lossless.stringify(lossless.parse(type, text), { type });

  test('the classes for each example document take and return what its schemas take', async () => {
    const generated = EXAMPLE_DOCUMENTS.map(({ text }) => generateClasses(text));
    const sources = [...new Set(generated.map(({ source }) => source))];
    const compiled = await compile(join(installed, 'examples'), sources);
    let taken = 0;
    for (const [at, { name, text }] of EXAMPLE_DOCUMENTS.entries()) {
      const { source, names } = generated[at];
      const examples = examplesIn(text);
      for (const [key, judge] of Object.entries(fromJSONSchema(text).types)) {
        const types = compiled.map((modules) => modules[sources.indexOf(source)][names[key]]);
        for (const type of types) Mapper.toJSONSchema(type);
        for (const example of examples.filter((each) => isFor(judge, types[0], each))) {
          for (const type of types) equal(comeBack(type, example), example, `${name}: ${key}`);
          taken++;
        }
      }
    }
    ok(taken > 900, `only ${taken} examples fit a schema`);
  });

  /** A schema with `properties` and no `type` takes any string or array, and its class does not. */
  function isFor(judge, type, example) {
    const isClass = typeof type === 'function' && /^class\b/.test(String(type));
    return (!isClass || example.startsWith('{')) && Mapper.tryFromJSON([judge], `[${example}]`).ok;
  }

  test('the classes for GitHub’s webhooks take and return each valid payload', async () => {
    const { source } = generateClasses(githubSchema, { name: 'Payload' });
    const texts = validPayloads().map((payload) => JSON.stringify(payload));
    for (const [{ Payload }] of await compile(join(installed, 'webhooks'), [source])) {
      for (const text of texts) equal(comeBack(Payload, text), text);
    }
  });
}

function checkInferred(installed, { Mapper, inferClasses }) {
  function assertFit(type, samples) {
    // Where unknown keys are ignored, a union that took the wrong class would lose them.
    for (const unknownKeys of ['error', 'ignore']) {
      const inflated = Mapper.fromJSON([type], samples, { unknownKeys });
      deepEqual(canonical(Mapper.toJSON(inflated, { type: [type] })), canonical(samples));
    }
  }

  test('any samples fit the classes that are inferred from them', () => {
    for (const samples of sampleSets(1600)) assertFit(inferClasses(samples).type, samples);
  });

  test('they and each GitHub event fit the source too', async () => {
    const sets = [...events, ...sampleSets(100)];
    const inferred = sets.map((samples) => inferClasses(samples));
    const compiled = await compile(
      join(installed, 'inferred'),
      inferred.map(({ source }) => source),
    );
    for (const [at, samples] of sets.entries()) {
      assertFit(inferred[at].type, samples);
      for (const modules of compiled) assertFit(modules[at].Root, samples);
    }
  });
}

function checkLoaded(installed, { Mapper, fromJSONSchema }) {
  test('GitHub’s schema accepts what Ajv accepts, as instances, and gives it all back', () => {
    const { type, classes } = fromJSONSchema(githubSchema);
    const valid = validPayloads();
    const inflated = valid.map((payload) => Mapper.fromJSON(type, payload));
    deepEqual(Mapper.toJSON(inflated, { type: [type] }), valid);
    for (const { issue, sender, pusher, repository } of inflated) {
      if (issue) ok(issue instanceof classes.Issue && issue.created_at instanceof Date);
      if (issue) ok(sender instanceof classes.User);
      if (pusher) ok(repository instanceof classes.Repository);
    }
    // The schema names no property of these two.
    deepEqual([...new Set(plainIn(inflated))], ['labels', 'manifest']);

    for (const payload of payloads.filter((each) => !valid.includes(each))) {
      const { issues } = Mapper.tryFromJSON(type, payload).error;
      ok(issues.every(({ path }) => path.length > 0));
    }
    const opened = valid.find(({ action, issue }) => action === 'opened' && issue);
    const { error } = Mapper.tryFromJSON(type, {
      ...opened,
      sender: { ...opened.sender, id: 'x' },
    });
    equal(error.message, '$.sender.id: expected an integer, got "x"');
  });

  test('100,000 classes made, used and dropped are collected', async () => {
    write(installed, { 'collect.cjs': read(root, 'test/schema/collect.cjs') });
    // Kept, they would take many times this heap.
    const flags = ['--expose-gc', '--max-old-space-size=120'];
    const printed = await node(installed, ...flags, 'collect.cjs', '100000');
    deepEqual(JSON.parse(printed), { made: 100_000, alive: 0 });
  });
}

export function check({ installed }) {
  const load = createRequire(join(installed, 'package.json'));
  const embody = { ...load('embody'), ...load('embody/schema') };
  checkCommands(installed);
  checkGenerated(installed, embody);
  checkInferred(installed, embody);
  checkLoaded(installed, embody);
}
