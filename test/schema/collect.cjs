// node --expose-gc collect.cjs COUNT: makes that many classes, and prints how many live on.
const { setImmediate: tick } = require('node:timers/promises');
const { Mapper } = require('embody');
const { fromJSONSchema, inferClasses, loadClasses } = require('embody/schema');

const count = Number(process.argv[2]);
const references = [];

function use(classes) {
  const options = { compile: references.length % 20 === 0 };
  for (const made of Object.values(classes)) {
    // Compiling every one would take a minute.
    Mapper.toJSON(Mapper.fromJSON(made, { id: 1 }, options), options);
    references.push(new WeakRef(made));
  }
}

async function main() {
  use(fromJSONSchema({ properties: { id: { type: 'integer' } } }).classes);
  use(inferClasses([{ id: 1 }]).classes);
  while (references.length < count) {
    use(loadClasses({ a: { id: 'int', b: 'b[]?' }, b: { id: { type: 'int', lazy: true } } }));
    // A WeakRef holds its target until the end of the task.
    if (references.length % 1000 === 0) await tick();
  }
  const made = references.length;
  // The engine's own caches may hold the last few.
  references.splice(-1000);
  await tick();
  globalThis.gc();
  console.log(JSON.stringify({ made, alive: references.filter((each) => each.deref()).length }));
}

main();
