import { parseDate } from '../../types/date-text.js';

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

/** Mail and `Date`'s own text may end in a comment, as in "(UTC)". */
function withoutComment(text: string): string {
  const start = text.indexOf('(');
  return start >= 0 && text.trimEnd().endsWith(')') ? text.slice(0, start) : text;
}

/** Reads the spellings of mail, HTTP and people, by respelling them for `parseDate`. */
export function parseLooseDate(original: string, keepsDay?: boolean): Date | undefined {
  if (original.length > 100) return undefined;
  let text = withoutComment(original).toLowerCase().replace(/,?\s+/g, ' ').trim();
  const iso = parseDate(text, keepsDay);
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
  return parseDate(`${date}T${pad(hour)}:${rest}${zone}`, keepsDay);
}
