/** How often code has been generated, or that was tried. */
export let attempts = 0;

globalThis.Function = new Proxy(Function, {
  construct(target, args) {
    attempts++;
    return new target(...args);
  },
});
