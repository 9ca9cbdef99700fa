/** Does nothing. Browser bundles use it in place of `inspect.ts`, as their console has no such hook. */
export function addInspectHook(): void {}
