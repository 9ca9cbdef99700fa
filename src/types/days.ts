import { Form } from '../engine/form.js';
import { parseDate } from './date-text.js';
import { dateRemark, fromLooseText, isValidDate } from './dates.js';
import { scalar } from './scalars.js';

/** The days that a month has in every year. */
const USUAL_DAY =
  /^\d{4}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)$/;

const isDay = (value: unknown) =>
  typeof value === 'string' &&
  (USUAL_DAY.test(value) || (/^\d{4}-\d\d-\d\d$/.test(value) && !!parseDate(value)));

/** An instant falls on different days in different zones, so none is taken for a day. */
const isInstant = (value: unknown) =>
  isValidDate(value) || (typeof value === 'string' && /\d[:T]\d/i.test(value));

export const calendarDay = /* @__PURE__ */ scalar({
  kind: 'day',
  primitive: true,
  expected: 'a day like "2024-02-29"',
  form: Form.string,
  is: isDay,
  coerce(value) {
    const text = isInstant(value) ? undefined : fromLooseText(value)?.toISOString();
    const day = text?.replace('T00:00:00.000Z', '');
    return isDay(day) ? day : undefined;
  },
  remark: (value) => (isInstant(value) ? 'a day has no time' : dateRemark(value)),
});
