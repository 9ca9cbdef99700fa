// Date.parse is of no use here: it reads 30 February as March, "1" as 2001, and no zone as local.

const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?)?$/i;

/** The commonest spelling, on days that every month has. Every engine reads it right, and quickly. */
const SAFE =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z$/;

/** Reads ISO 8601 and SQL spellings. */
export function parseDate(text: string): Date | undefined {
  if (SAFE.test(text)) return new Date(text);
  const match = ISO.exec(text);
  if (!match) return undefined;
  const part = (index: number) => Number(match[index] ?? 0);
  const date = new Date(0);
  const midnight = date.setUTCFullYear(part(1), part(2) - 1, part(3));
  if (date.getUTCMonth() !== part(2) - 1 || part(4) > 23 || part(5) > 59 || part(6) > 59) {
    return undefined;
  }
  const offset = (part(9) * 60 + part(10)) * (match[8] === '-' ? -1 : 1);
  const seconds = (part(4) * 60 + part(5) - offset) * 60 + part(6);
  const milliseconds = match[7] ? Number(`${match[7]}00`.slice(0, 3)) : 0;
  return isNaN(date.setTime(midnight + seconds * 1000 + milliseconds)) ? undefined : date;
}

const MONTHS =
  'january february march april may june july august september october november december';
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday';

/** The place of a name, or of three or more of its first letters, among `names`. */
const placeOf = (names: string, word: string) =>
  names.split(' ').findIndex((name) => name.startsWith(word));

const TIME =
  /[ t](\d\d?):(\d\d(?::\d\d(?:\.\d+)?)?) ?(?:(?:gmt|utc?|z)?([+-]\d\d:?\d\d)?|([ecmp])([sd])t)(?= |$)/;
const WEEKDAY = /^([a-z]{3,}) /;
const DAYS = [
  /^(?<year>\d{4})\/(?<month>\d\d?)\/(?<day>\d\d?)$/,
  /^(?<day>\d\d?)[ -](?<month>[a-z]{3,})[ -](?<year>\d{4}|\d\d)$/,
  /^(?<month>[a-z]{3,}) (?<day>\d\d?) (?<year>\d{4})$/,
];

const pad = (value: string | number) => String(value).padStart(2, '0');

/** Reads the spellings of mail, HTTP and people, by respelling them for `parseDate`. */
export function parseLooseDate(original: string): Date | undefined {
  if (original.length > 100) return undefined;
  let text = original
    .toLowerCase()
    .replace(/\(.*\)\s*$/, '')
    .replace(/,?\s+/g, ' ')
    .trim();
  const iso = parseDate(text);
  if (iso) return iso;

  const weekday = placeOf(WEEKDAYS, WEEKDAY.exec(text)?.[1] ?? '?');
  if (weekday >= 0) text = text.replace(WEEKDAY, '');
  const [time, hour = 0, rest = '00', offset = '', region, season] = TIME.exec(text) ?? [];
  text = text.replace(TIME, '');

  const parts = DAYS.map((pattern) => pattern.exec(text)).find(Boolean)?.groups;
  if (!parts) return undefined;
  const { year = '', month = '', day = '' } = parts;
  // Only mail and HTTP, which give a time, say what a two-digit year means.
  const century = year.length === 2 && time ? (year < '50' ? '20' : '19') : '';
  const date = `${century}${year}-${pad(Number(month) || placeOf(MONTHS, month) + 1)}-${pad(day)}`;
  if (weekday >= 0 && parseDate(date)?.getUTCDay() !== weekday) return undefined;
  const zone = region ? `-0${'ecmp'.indexOf(region) + (season === 's' ? 5 : 4)}` : offset;
  return parseDate(`${date}T${pad(hour)}:${rest}${zone}`);
}
