import type { Converter } from '../../engine/converter.js';
import { withSchema } from '../../features/json-schema/scope.js';
import { arrayOf } from '../../types/lists.js';
import { orNull } from '../../types/nullable.js';
import { statesType } from '../class-validator/rule-keywords.js';
import type { Rule } from '../class-validator/validator-metadata.js';

/** With no emitted type, and no rule that says which, a field may hold a list or a lone value. */
export function describedAsOneOrMany(
  type: Converter,
  element: Converter,
  emitted: unknown,
  rules: Rule[],
): Converter {
  const isSettled =
    (emitted && emitted !== Object) || rules.some((rule) => !rule.each && statesType(rule));
  if (isSettled) return type;
  const list = arrayOf(element);
  // A rule with `each` passes a lone value too, but a list is what it asks a client for.
  const asksForList = rules.some(({ each }) => each);
  const either = withSchema(type, ({ schemaOf }) => ({
    anyOf: [schemaOf(element), schemaOf(list)],
  }));
  // With no rule at all, null gets through too.
  const written = rules.length === 0 ? orNull(either) : either;
  return withSchema(type, ({ output, schemaOf }) =>
    schemaOf(output ? written : asksForList ? type : either),
  );
}
