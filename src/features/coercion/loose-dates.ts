import { parseDate } from '../../types/date-text.js';

const MONTHS =
  'january february march april may june july august september october november december';
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday';

/** Returns the index of the first of the space-separated `names` that starts with `word`, or -1. */
const indexOfName = (names: string, word: string) =>
  names.split(' ').findIndex((name) => name.startsWith(word));

const TIME =
  /[ t](\d\d?):(\d\d(?::\d\d(?:\.\d+)?)?) ?(?:(?:gmt|utc?|z)?([+-]\d\d:?\d\d)?|([ecmp])([sd])t)(?= |$)/;
const WEEKDAY = /^([a-z]{3,}) /;
const DAYS = [
  /^(?<year>\d{4})\/(?<month>\d\d?)\/(?<day>\d\d?)$/,
  /^(?<day>\d\d?)[ -](?<month>[a-z]{3,})[ -](?<year>\d{4}|\d\d)$/,
  /^(?<month>[a-z]{3,}) (?<day>\d\d?) (?<year>\d{4})$/,
];

const padToTwoDigits = (value: string | number) => String(value).padStart(2, '0');

/** Removes a trailing comment such as "(UTC)", which mail dates and `Date`'s own text may have. */
function withoutComment(text: string): string {
  const start = text.indexOf('(');
  return start >= 0 && text.trimEnd().endsWith(')') ? text.slice(0, start) : text;
}

/**
 * Parses ISO, mail and HTTP dates and common written forms, by rewriting them for `parseDate`.
 * Returns undefined for any other text.
 */
export function parseLooseDate(original: string, keepsDay?: boolean): Date | undefined {
  if (original.length > 100) return undefined;
  let text = withoutComment(original).toLowerCase().replace(/,?\s+/g, ' ').trim();
  const iso = parseDate(text, keepsDay);
  if (iso) return iso;

  const weekday = indexOfName(WEEKDAYS, WEEKDAY.exec(text)?.[1] ?? '?');
  if (weekday >= 0) text = text.replace(WEEKDAY, '');
  const [time, hour = 0, rest = '00', offset = '', region, season] = TIME.exec(text) ?? [];
  text = text.replace(TIME, '');

  const parts = DAYS.map((pattern) => pattern.exec(text)).find(Boolean)?.groups;
  if (!parts) return undefined;
  const { year = '', month = '', day = '' } = parts;
  // Only mail and HTTP, which give a time, say what a two-digit year means.
  const century = year.length === 2 && time ? (year < '50' ? '20' : '19') : '';
  const date = `${century}${year}-${padToTwoDigits(Number(month) || indexOfName(MONTHS, month) + 1)}-${padToTwoDigits(day)}`;
  if (weekday >= 0 && parseDate(date)?.getUTCDay() !== weekday) return undefined;
  const zone = region ? `-0${'ecmp'.indexOf(region) + (season === 's' ? 5 : 4)}` : offset;
  return parseDate(`${date}T${padToTwoDigits(hour)}:${rest}${zone}`, keepsDay);
}
