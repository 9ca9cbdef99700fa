import { type Converter, underTag } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { listOf, quote } from '../../support/excerpt.js';
import { type AnyClass, type Class, isArray, isPlain } from '../../support/objects.js';
import { isWholeClass, notAClass } from '../../types/classes.js';
import { isLiteral } from '../../types/enums.js';
import type { Type } from '../../types/public.js';
import { makeType, resolve } from '../../types/resolve.js';
import { invalid } from '../../types/stand-ins.js';
import { invalidOptions } from '../../types/type-options.js';
import { type Cases, findCase, isTagged, memberFor, readTag, type TaggedType } from './cases.js';
import { taggedDeflater } from './deflate.js';
import { makeEnvelope } from './envelope.js';
import { taggedInflater } from './inflate.js';
import { retag } from './kept-tags.js';

/** A class, or another tagged union. */
type Member = Class | AnyClass | Type<object> | (() => Class | AnyClass | Type<object>);

/** The instance type of a member. */
type Made<M> =
  M extends Type<infer T> ? T
  : M extends Class<infer T> ? T
  : M extends () => infer Later ? Made<Later>
  : M extends AnyClass<infer T> ? T
  : never; // prettier-ignore

type Case = readonly [tag: string | number | boolean, member: Member];

/** A JSON key, or the keys that lead to one. */
type TagKey = string | readonly string[];

/** The options of `t.tagged`. */
export interface TaggedOptions<Fallback> {
  /** The class for a tag that is not listed. */
  fallback?: Fallback;
  /** The key that holds the member's JSON, beside the tag. */
  content?: string;
}

/** A union of classes, chosen by the value of the JSON key `tag`. Takes pairs: `[[1, Ping], [2, Pong]]`. */
export function tagged<const C extends readonly Case[], F extends Member = never>(
  tag: TagKey,
  cases: C,
  options?: TaggedOptions<F>,
): Type<Made<C[number][1] | NoInfer<F>>>;
/** A union of classes, chosen by the value of the JSON key `tag`. Takes an object: `{ ping: Ping, pong: Pong }`. */
export function tagged<C extends Record<string, Member>, F extends Member = never>(
  tag: TagKey,
  cases: C,
  options?: TaggedOptions<F>,
): Type<Made<C[keyof C] | NoInfer<F>>>;
export function tagged(key: TagKey, given: object, options: TaggedOptions<unknown> = {}): Type {
  const tag = [key].flat();
  const { content } = options;
  const byText = !isArray(given) || !given.some(isArray);
  const pairs = (byText ? Object.entries(given) : given.slice()) as Case[];
  const fallbacks = 'fallback' in Object(options) ? [options.fallback] : [];
  return makeType(() => {
    const mistake = invalidOptions('t.tagged', options, { fallback: {}, content: {} });
    if (mistake) return mistake;
    const problem = findKeysProblem(tag, content) ?? findCasesProblem(pairs);
    if (problem) return invalid(problem);
    const members = [...pairs.map(([, member]) => member), ...fallbacks].map(resolve);
    const other = members.find((member) => !isMember(member));
    if (other) return notAClass('t.tagged', other);

    const family = JSON.stringify([tag, content, pairs.map(([name]) => name)]);
    const parts = members.map((member) =>
      content === undefined ? member : makeEnvelope(member, { contentKey: content, family }),
    );
    const cases = new Map(pairs.map(([name], index) => [name, parts[index]!]));
    return makeTaggedType({ tag, cases, byText, fallback: parts[pairs.length] });
  });
}

/** A union of classes, chosen by an object's only key, which holds the member: `{ "ping": { … } }`. */
export function keyed<C extends Record<string, Member>>(members: C): Type<Made<C[keyof C]>> {
  const pairs = isPlain(members) ? Object.entries(members) : [];
  return makeType(() => {
    if (pairs.length === 0) return invalid('t.keyed needs members. Write t.keyed({ ping: Ping })');
    const other = pairs.map(([, member]) => resolve(member)).find((member) => !isMember(member));
    if (other) return notAClass('t.keyed', other);

    const family = JSON.stringify(pairs.map(([key]) => key));
    const envelopes = pairs.map(
      ([contentKey, member]) =>
        [contentKey, makeEnvelope(resolve(member), { contentKey, family, isKeyed: true })] as const,
    );
    return makeTaggedType({ tag: [], cases: new Map(envelopes), byText: true });
  });
}

const isMember = (type: Converter) => isWholeClass(type) || isTagged(type);

function findKeysProblem(tag: unknown[], content: unknown): string | undefined {
  if (tag.length === 0 || tag.some((key) => typeof key !== 'string')) {
    return "the tag's key is a string, or a list of the keys that lead to it. Write t.tagged(['meta', 'kind'], …)";
  }
  if (content === undefined || (typeof content === 'string' && content !== tag[0])) return;
  return "content is a key beside the tag. Write t.tagged('type', …, { content: 'data' })";
}

function findCasesProblem(pairs: unknown[]): string | undefined {
  const isCase = (pair: unknown) => isArray(pair) && pair[0] !== null && isLiteral(pair[0]);
  if (!pairs.every(isCase)) {
    return 'a tag is a string, a number or a boolean. Write t.tagged("op", [[1, Ping], [2, Pong]])';
  }
  const tags = (pairs as Case[]).map(([tag]) => tag);
  const doubled = tags.filter((tag, index) => tags.indexOf(tag) < index);
  return doubled.length > 0 ? `t.tagged lists ${listOf(doubled)} twice. Keep one` : undefined;
}

function makeTaggedType(given: Cases): Converter {
  const { tag, cases, fallback } = given;
  const parts = [...cases.values(), ...(fallback ? [fallback] : [])];
  const type: TaggedType = {
    ...given,
    kind: 'tagged',
    expected:
      tag.length > 0
        ? `an object with the tag ${quote(tag.join('.'))}`
        : `an object with one of the keys ${listOf([...cases.keys()])}`,
    parts,
    is: (value) => parts.some((part) => part.is(value)),
    forms: () => Form.object,
    inflater: (scope) => taggedInflater(type, scope),
    deflater: (scope) => taggedDeflater(type, scope),
    choose(json, scope) {
      const part = isPlain(json) && findCase(type, readTag(type, json, scope), scope);
      return part ? { type: part, scope: underTag(type, scope) } : undefined;
    },
    retag: (self, json, scope) => retag(type, self, json, scope),
    memberFor: (value) => memberFor(type, value),
  };
  return type;
}
