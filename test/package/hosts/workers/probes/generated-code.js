let calls = 0;

const counting = (made) =>
  typeof made === 'function' ? (...args) => (calls++, made(...args)) : made;

// What embody generates is a function that makes the one that does the work.
globalThis.Function = new Proxy(Function, {
  construct(target, args) {
    const factory = new target(...args);
    return (values) => counting(factory(values));
  },
});

/** Tells whether generated code has run since it was last asked. */
export function ranGeneratedCode() {
  const ran = calls > 0;
  calls = 0;
  return ran;
}
