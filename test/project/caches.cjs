// Run by caches.test.ts. Prints how many of the things that calls were given are still held.
const { setImmediate: tick } = require('node:timers/promises');
const { IsString } = require('class-validator');
const { defineClass, Mapper } = require('embody');

const Row = defineClass('Row', {
  name: { type: String, rules: [IsString()] },
  at: {
    type: Date,
    lazy: true,
    coerce: (value, { field }) => (fields.push(new WeakRef(field)), value),
  },
});

const fields = [];
const given = [];

async function main() {
  for (let call = 0; call < 1000; call++) {
    const context = {};
    const naming = (key) => key;
    given.push(new WeakRef(context), new WeakRef(naming));
    const options = call % 2 ? { groups: [`group ${call}`] } : { naming };
    const json = { name: 'a', at: '2020-01-01' };
    Mapper.toJSON(Mapper.fromJSON(Row, json, { ...options, context }), options);
  }
  // A WeakRef holds its target until the end of the task.
  await tick();
  globalThis.gc();
  const alive = (references) => references.filter((each) => each.deref()).length;
  console.log(JSON.stringify({ made: fields.length, fields: alive(fields), given: alive(given) }));
}

main();
