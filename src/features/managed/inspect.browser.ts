/** A browser's console asks objects nothing, so its bundles take this in place of `inspect.ts`. */
export function showFields(): void {}
