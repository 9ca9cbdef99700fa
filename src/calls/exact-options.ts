// How the compiler tells whether a call's options fit a file that `embody types` wrote.

/** The options under which a call writes other keys or values than the file says. */
export interface ChangingOutput {
  omitNull: true;
  omitDefaults: true;
  cycles: 'omit';
  lossless: true;
  storage: true;
}

/** The options under which a call takes more than the file says. */
export interface ChangingInput {
  coerce: true;
  ignoreCase: true;
  unknownKeys: 'keep';
  storage: true;
}

/** The options of a call, and those of the mapper that it is made on, as a union. */
export type AllOptions<Given, Self> =
  NonNullable<Given> | NonNullable<Self['~options' & keyof Self]>;

/** The values that an option may have in any of `All`. It is never if none has that option. */
type ValuesOf<All, Name> = All extends unknown ? All[Name & keyof All] : never;

/** True if an option in `All` may have the value that it has in `Changing`. */
type MayChange<All, Changing> = {
  [Name in keyof Changing]: Changing[Name] extends ValuesOf<All, Name> ? true : never;
}[keyof Changing];

/** The naming of a call: undefined if it is given none, and never if it may be one of several. */
export type NamingIn<All, Naming = ValuesOf<All, 'naming'>> = [Naming] extends [never]
  ? undefined
  : OnlyOne<Naming>;

/** Never for a union. */
type OnlyOne<T, Whole = T> = T extends unknown ? ([Whole] extends [T] ? T : never) : never;

/** `Naming`, or never if these options may change the JSON. No entry is for the naming never. */
export type Unless<All, Changing, Naming> = true extends MayChange<All, Changing> ? never : Naming;
