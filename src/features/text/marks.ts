// JSON.parse and JSON.stringify know only doubles. Numbers that a double would change cross them as
// strings that start with a mark, so that the engine still does all the parsing and writing.

/** JSON has this character as it is, and hardly any text has it. */
export const SHORT_MARK = '\x7f';

/** Random, so that no string in the data can pass for a number. */
export const longMark = () => `#${Math.random()}${Math.random()}#`;

/** A mark that no string in this JSON text starts with. */
export const markFor = (text: string): string =>
  text.includes(SHORT_MARK) || /\\u007f/i.test(text) ? longMark() : SHORT_MARK;
