// Parses and formats the most common ISO date forms by arithmetic. Anything else falls back to the
// general code, so this file holds no rule of its own.

const DAY = 86_400_000;

/** The days in 400 years. */
const ERA = 146_097;
/** The days from 1 March of the year 0 to 1 January 1970. */
const EPOCH = 719_468;

const DAYS_IN_MONTH = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

const ZERO = 48;
const [DASH, COLON, DOT, T, Z] = [45, 58, 46, 84, 90];

/**
 * Parses the two digits at `at`. For non-digits, returns a number too large for any part of a date.
 */
function parseTwoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - ZERO;
  const ones = text.charCodeAt(at + 1) - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : 10_000;
}

function isValidCalendarDate(year: number, month: number, day: number): boolean {
  if (year > 9999 || month > 12 || day < 1) return false;
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day <= (month === 2 && isLeapYear ? 29 : DAYS_IN_MONTH[month]!);
}

/**
 * Returns the days since 1970-01-01. Years are counted from March, so that a leap day comes last.
 */
function daysSince1970(year: number, month: number, day: number): number {
  // One era is added, so that January of the year 0 is not negative.
  const years = (month <= 2 ? year - 1 : year) + 400;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  const dayOfYear = (((153 * ((month + 9) % 12) + 2) / 5) | 0) + day - 1;
  return years * 365 + leapDays + dayOfYear - ERA - EPOCH;
}

/** Parses `T16:36:00Z` or `T16:36:00.000Z` at index 10 into milliseconds. Returns -1 if invalid. */
function parseTimeOfDay(text: string): number {
  const last = text.length - 1;
  if (text.charCodeAt(10) !== T || text.charCodeAt(last) !== Z) return -1;
  if (text.charCodeAt(13) !== COLON || text.charCodeAt(16) !== COLON) return -1;
  const hours = parseTwoDigits(text, 11);
  const minutes = parseTwoDigits(text, 14);
  const seconds = parseTwoDigits(text, 17);
  if (hours > 23 || minutes > 59 || seconds > 59) return -1;
  const whole = ((hours * 60 + minutes) * 60 + seconds) * 1000;
  if (last === 19) return whole;
  const [hundredths, lastTwo] = [parseTwoDigits(text, 20), parseTwoDigits(text, 21)];
  if (text.charCodeAt(19) !== DOT || hundredths > 99 || lastTwo > 99) return -1;
  return whole + hundredths * 10 + (lastTwo % 10);
}

/**
 * Parses `2022-08-20`, `2022-08-20T16:36:00Z` or `2022-08-20T16:36:00.000Z`. Returns undefined for
 * any other text.
 */
export function readISODate(text: string): Date | undefined {
  const { length } = text;
  if (length !== 24 && length !== 20 && length !== 10) return undefined;
  if (text.charCodeAt(4) !== DASH || text.charCodeAt(7) !== DASH) return undefined;
  const year = parseTwoDigits(text, 0) * 100 + parseTwoDigits(text, 2);
  const month = parseTwoDigits(text, 5);
  const day = parseTwoDigits(text, 8);
  const time = length === 10 ? 0 : parseTimeOfDay(text);
  if (time < 0 || !isValidCalendarDate(year, month, day)) return undefined;
  return new Date(daysSince1970(year, month, day) * DAY + time);
}

/** Returns the character code of a number's tens digit. */
const tensOf = (value: number) => ZERO + (((value / 10) | 0) % 10);
/** Returns the character code of a number's ones digit. */
const onesOf = (value: number) => ZERO + (value % 10);

const FIRST_TIME = -62_167_219_200_000;
const LAST_TIME = 253_402_300_799_999;

/** Formats a timestamp as `toISOString` does. Returns undefined outside the years 0 to 9999. */
export function writeISODate(time: number): string | undefined {
  if (!(time >= FIRST_TIME && time <= LAST_TIME)) return undefined;
  const days = Math.floor(time / DAY);
  const dayOfEra = (days + EPOCH + ERA) % ERA;
  const era = (((days + EPOCH + ERA) / ERA) | 0) - 1;
  const leapDays =
    ((dayOfEra / 1460) | 0) - ((dayOfEra / 36_524) | 0) + ((dayOfEra / (ERA - 1)) | 0);
  const yearOfEra = ((dayOfEra - leapDays) / 365) | 0;
  const dayOfYear = dayOfEra - (yearOfEra * 365 + (yearOfEra >> 2) - ((yearOfEra / 100) | 0));
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * sinceMarch + 2) / 5) | 0) + 1;
  const month = ((sinceMarch + 2) % 12) + 1;
  const year = era * 400 + yearOfEra + (month <= 2 ? 1 : 0);
  const century = (year / 100) | 0;

  const ofDay = (time - days * DAY) | 0;
  const hours = (ofDay / 3_600_000) | 0;
  const minutes = ((ofDay / 60_000) | 0) % 60;
  const seconds = ((ofDay / 1000) | 0) % 60;
  // One call makes a flat string, where joining parts would leave that work to whoever reads it.
  return String.fromCharCode(
    tensOf(century), onesOf(century), tensOf(year), onesOf(year), DASH,
    tensOf(month), onesOf(month), DASH, tensOf(day), onesOf(day), T,
    tensOf(hours), onesOf(hours), COLON, tensOf(minutes), onesOf(minutes), COLON,
    tensOf(seconds), onesOf(seconds), DOT, tensOf((ofDay / 10) | 0), tensOf(ofDay), onesOf(ofDay), Z,
  ); // prettier-ignore
}
