// Date.parse is of no use here: it reads 30 February as March, "1" as 2001, and no zone as local.

const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?)?$/i;

/** Reads ISO 8601 and SQL spellings. With `keepsDay`, no zone moves it off the day that was written. */
export function parseDate(text: string, keepsDay?: boolean): Date | undefined {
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
  if (keepsDay && (seconds < 0 || seconds >= 86_400)) return date;
  const milliseconds = match[7] ? Number(`${match[7]}00`.slice(0, 3)) : 0;
  return isNaN(date.setTime(midnight + seconds * 1000 + milliseconds)) ? undefined : date;
}
