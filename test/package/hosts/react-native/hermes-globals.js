/* global print */
// What an app has, and the last Hermes that was published as a program does not.
globalThis.console = { log: print, warn: print };
globalThis.queueMicrotask = (task) => Promise.resolve().then(task);
globalThis.URL = function URL() {};
Object.defineProperty(Array.prototype, 'at', {
  value(index) {
    return this[index < 0 ? this.length + index : index];
  },
});
