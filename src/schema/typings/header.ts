/** The first line of a file of types, by which the command knows its own output. */
export const HEADER =
  '// Written by `embody types`. To change a type, change its class and run that again.';
