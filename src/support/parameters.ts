// What the source text of a function says of its parameters.

/** True if a function takes no argument. Wrappers and spies name none either, but say `...` or `arguments`. */
export const isThunk = (fn: object): boolean =>
  /^(function\s*\w*)?\(\s*\)(?!.*arguments)/s.test(String(fn));

/** The names of a class's own constructor's parameters. Empty unless each is a plain name. */
export function parameterNamesOf(target: object): string[] {
  const list =
    /(?:(?<!\.)\bconstructor|^function \w*) ?\(([^()]{1,999})\)/.exec(String(target))?.[1] ?? '';
  const names = list.split(',').map((parameter) => parameter.split('=')[0]!.trim());
  return names.every((name) => /^[\w$]+$/.test(name)) ? names : [];
}

/** The decorator that declares these parameters as fields, with their types as far as they are known. */
export const argsLine = (names: string[], types: (string | undefined)[] = []): string =>
  `@Model({ args: { ${names.map((name, index) => `${name}: ${types[index] ?? '…'}`).join(', ')} } })`;
