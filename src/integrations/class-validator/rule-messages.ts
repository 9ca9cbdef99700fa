import type { ValidationArguments, ValidatorConstraintInterface } from 'class-validator';
import { clip, withoutPassword } from '../../support/excerpt.js';
import { isArray, isJSONPrimitive } from '../../support/objects.js';
import type { Rule } from './validator-metadata.js';

/** The message that validateSync would give, but short, escaped, and with no secret in it. */
export function ruleMessage(
  rule: Rule,
  args: ValidationArguments,
  secret: boolean,
  validator?: ValidatorConstraintInterface,
): string {
  const shown = secret ? { ...args, value: mask(args.value) } : args;
  const template = rule.message || validator?.defaultMessage?.(shown) || '';
  const message = typeof template === 'function' ? template(shown) : template;
  const filled = String(message).replace(
    /\$(value|property|target|constraint(\d+))/g,
    (token, name: string, place?: string) => {
      if (name === 'property') return args.property;
      if (name === 'target') return args.targetName;
      if (name === 'value')
        return isJSONPrimitive(args.value)
          ? clip(withoutPassword(String(shown.value)), 100)
          : token;
      if (!isArray(args.constraints) || Number(place) > args.constraints.length) return token;
      const constraint = args.constraints[Number(place) - 1];
      return isArray(constraint)
        ? constraint.join(', ')
        : typeof constraint === 'symbol'
          ? String(constraint.description)
          : String(constraint);
    },
  );
  return clip(filled, 1000);
}

/** A secret as messages see it. Its length stays, since `@Length` words its message by that. */
const mask = (value: unknown) =>
  typeof value === 'string' ? '*'.repeat(value.length) : value == null ? value : '***';
