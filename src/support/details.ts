import { get, tagOf } from './objects.js';

// What an issue says apart from its sentence, so that the sentence can be written in another language.
// None of it comes from the input.

/** A fixed name for a type. */
export type Expected =
  | 'string' | 'boolean' | 'number' | 'integer' | 'decimal' | 'date' | 'day' | 'url' | 'bytes' | 'file'
  | 'enum' | 'array' | 'object' | 'union' | 'value'; // prettier-ignore

/** The kind of a value. */
export type Received =
  | 'string' | 'boolean' | 'number' | 'date' | 'file' | 'array' | 'object' | 'null' | 'undefined' | 'other'; // prettier-ignore

/** What was wanted. */
export interface Expectation {
  /** The type that was wanted. */
  readonly expected: Expected;
  /** An enum's members, or a union's tags. */
  readonly values?: readonly unknown[];
  /** For a union: what its members are. */
  readonly members?: readonly Expected[];
  /** For a tuple: its length. */
  readonly length?: number;
}

/** What came. */
export interface Reception {
  /** The kind of value that came. */
  readonly received: Received;
  /** It is null, or a string with nothing in it. */
  readonly isBlank?: true;
}

/** Why a value of the right type was refused. */
export interface ConstraintDetails extends Partial<Reception> {
  /** What refused it. */
  readonly reason:
    | 'rule' | 'refine' | 'keyword' | 'fail' | 'thrown' | 'promise' | 'duplicate_key' | 'key_taken' | 'duplicate_id'
    | 'unknown_id' | 'not_in_patch' | 'no_root' | 'not_sendable'; // prettier-ignore
  /** A class-validator rule's arguments, or a JSON Schema keyword's value. */
  readonly args?: readonly unknown[];
  /** A class-validator rule's `context`. */
  readonly context?: unknown;
  /** What `t.refine` was told to expect, or a JSON Schema's keyword. */
  readonly description?: string;
}

/** Why the program's own conversion failed. */
export interface CoercionDetails {
  /** What went wrong. */
  readonly reason: 'thrown' | 'promise' | 'wrong_result' | 'unlinked';
}

/** What is wrong with a text. */
export interface SyntaxDetails {
  /** What the text is not, or what it is. */
  readonly reason: 'json' | 'yaml' | 'encoding' | 'compressed' | 'empty' | 'duplicate_key';
  /** Where the fault is, in its line. It counts from 1. */
  readonly column?: number;
}

/** Which limit was passed. */
export interface LimitDetails {
  /** The option that sets it, or what it is a limit on. */
  readonly reason:
    | 'maxDepth'
    | 'maxIssues'
    | 'maxBytes'
    | 'stack'
    | 'digits'
    | 'index'
    | 'aliases'
    | 'nodes'
    | 'trees';
  /** The most that is allowed, where that is known. */
  readonly max?: number;
}

/** What leads back to itself. */
export interface CycleDetails {
  /** An object, builders that need each other, or the labels of a graph. */
  readonly reason: 'object' | 'builders' | 'labels';
}

/** For each code, what its issues say besides what all may. */
export interface DetailsByCode {
  type: Expectation & Reception;
  missing: Expectation;
  unknown_key: object;
  unknown_tag: Expectation & Reception & { readonly values: readonly unknown[] };
  constraint: ConstraintDetails;
  coercion: CoercionDetails;
  readonly: object;
  cycle: CycleDetails;
  syntax: SyntaxDetails;
  limit: LimitDetails;
}

/** What any issue may say. `types/public.ts` adds `field`, since this layer knows of none. */
export interface CommonDetails {
  /** The line of the text, for a syntax error or an item of JSON Lines. */
  readonly line?: number;
  /** The issue concerns the key of a map or a record, and not its value. */
  readonly isKey?: true;
}

export const WRONG_RESULT: CoercionDetails = { reason: 'wrong_result' };

export function receptionOf(value: unknown): Reception {
  const received = kindOf(value);
  return value === null || value === '' ? { received, isBlank: true } : { received };
}

const KINDS: Record<string, Received> = { String: 'string', Boolean: 'boolean', Number: 'number', BigInt: 'number', Date: 'date', File: 'file', Blob: 'file', Array: 'array', Object: 'object', Null: 'null', Undefined: 'undefined' }; // prettier-ignore

function kindOf(value: unknown): Received {
  const type = typeof value;
  if (type === 'string' || type === 'number') return type;
  return (get(KINDS, tagOf(value)) as Received | undefined) ?? 'other';
}
