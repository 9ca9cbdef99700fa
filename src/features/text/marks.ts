// JSON.parse and JSON.stringify know only doubles. A number that a double would change goes through
// them as a string that starts with a mark, so that native code still does the parsing and writing.

/** The usual mark, DEL. JSON does not escape it, and it is rare in text. */
export const SHORT_MARK = '\x7f';

/** Makes a random mark, so that no string in the data can be mistaken for a number. */
export const makeLongMark = () => `#${Math.random()}${Math.random()}#`;

/** Returns a mark that no string in this JSON text starts with. */
export const chooseMark = (text: string): string =>
  text.includes(SHORT_MARK) || /\\u007f/i.test(text) ? makeLongMark() : SHORT_MARK;
