import type { Check, OptionTable } from '../catalog/option.js';
import { membersOf } from '../engine/converter.js';
import { type FormEntry, notSendableError } from '../features/forms/to-form.js';
import { type Issue, MappingError, movedTo, typeError } from '../support/errors.js';
import { excerpt } from '../support/excerpt.js';
import { type Dict, get, isObject, isPlain } from '../support/objects.js';
import { worded } from '../support/wording.js';
import type { TypeLike } from '../types/public.js';
import { resolve } from '../types/resolve.js';
import { type Body, queryText, serializeBody, serializeWholeQuery } from './body.js';
import { changesBodyOf } from './changes.js';
import { validateAndDeflate, type Writing } from './check.js';
import type { Place } from './endpoint.js';
import { type Header, headerProblem } from './headers.js';
import { ANY_HEADERS, type Operation } from './operation.js';
import { fillPath } from './path.js';
import { secretsInChanges } from './secrets.js';
import {
  noEscape,
  expandParameter,
  pairsOf,
  type Parameter,
  percentEncoded,
  reservedEncoded,
} from './styles.js';
import { mustBeTimeout } from './timeout.js';

/** The parts of a request that come from a call's options. All their text is escaped. */
export interface RequestParts {
  path: string;
  query: string;
  headers: Header[];
  cookies: string;
  body: Body | undefined;
  /** The values in it that no error may show. */
  secrets: string[];
}

const mustBeInit: Check = (value) =>
  (!isObject(value) || (value.method ?? value.body) !== undefined) &&
  'options for fetch, other than method and body';

const CALL_OPTIONS: OptionTable = { path: {}, query: {}, headers: {}, cookies: {}, body: {}, changes: {}, signal: {}, timeout: { check: mustBeTimeout }, init: { check: mustBeInit } }; // prettier-ignore

/** Describes a misuse of one of a call's options, if there is any. The option's data is not checked here. */
function optionProblem(name: string, given: Dict): string | undefined {
  if (!Object.hasOwn(CALL_OPTIONS, name)) return 'a call has no such option';
  if (given[name] === undefined) return undefined;
  if (name === 'changes' && given.body !== undefined)
    return 'a call has a body or changes, and not both';
  const wanted = CALL_OPTIONS[name]!.check?.(given[name]);
  return wanted ? `expected ${wanted}` : undefined;
}

/** Validates and serializes a call's options. It throws one error with every issue. */
export async function serializeCall(
  operation: Operation,
  given: Dict,
  { settings, suppliedHeaders }: Omit<Writing, 'secrets'>,
): Promise<RequestParts> {
  const issues: Issue[] = [];
  const writing: Writing = { settings, suppliedHeaders, secrets: [] };

  /** Runs `make`, and collects its issues under the option `name`. */
  async function collectIssues<T>(name: string, make: () => T | Promise<T>): Promise<T> {
    try {
      return await make();
    } catch (error) {
      if (!(error instanceof MappingError)) throw error;
      issues.push(
        ...error.issues.map((issue) => worded(movedTo([name], issue), settings.messages)),
      );
      return undefined as T;
    }
  }

  /** Validates the parameters of one place, and passes them to `write`. */
  function serializePlace<T>(place: Place, write: (parameters: Parameter[]) => T) {
    const type = operation.parameters[place];
    const isUnused = given[place] === undefined && (!type || type === ANY_HEADERS);
    // A path may still lack the value for a placeholder.
    if (isUnused && place !== 'path') return write([]);
    return collectIssues(place, async () =>
      write(await validateParameters(place, operation, given[place], writing)),
    );
  }

  for (const name of Object.keys(given)) {
    const problem = optionProblem(name, given);
    if (problem) await collectIssues(name, () => Promise.reject(notSendableError(problem, [])));
  }
  const parts = {
    path: await serializePlace('path', (parameters) =>
      fillPath(operation, parameters, settings.mode),
    ),
    query: await (operation.queryContent
      ? collectIssues('query', () => serializeWholeQuery(operation, given.query, writing))
      : serializePlace('query', (parameters) => queryText(parameters.flatMap(queryPairs), []))),
    headers: await serializePlace('headers', (parameters) => parameters.flatMap(headerPairs)),
    cookies: await serializePlace('cookies', (parameters) =>
      queryText(parameters.flatMap(cookiePairs), [], '; '),
    ),
    body: await (given.changes === undefined
      ? collectIssues('body', () =>
          serializeBody(operation.body, operation.styles.body, given.body, writing),
        )
      : collectIssues('changes', () => changesBodyOf(operation, given.changes, settings.mode))),
    secrets: writing.secrets,
  };
  if (issues.length > 0) throw new MappingError(issues, `${operation.name} was not sent:`);
  if (given.changes !== undefined)
    parts.secrets = parts.secrets.concat(secretsInChanges(given.changes, operation, settings.mode));
  return parts;
}

/** Returns the mode for the parameters in one place. */
function modeForPlace(
  place: Place,
  type: TypeLike,
  { settings: { mode }, suppliedHeaders }: Writing,
) {
  // Defaults are kept, since a path needs a value for every placeholder.
  if (place === 'path') return mode.during({ keepsDefaults: true });
  if (place !== 'headers') return mode;
  const names = membersOf(resolve(type), mode).map(({ name }) => String(name).toLowerCase());
  const supplied = names.filter((name) => suppliedHeaders.includes(name));
  return supplied.length > 0 ? mode.during({ suppliedHeaders: supplied }) : mode;
}

/** Validates the parameters of one place, and returns each with its JSON and its style. */
async function validateParameters(
  place: Place,
  operation: Operation,
  given: unknown,
  writing: Writing,
): Promise<Parameter[]> {
  const type = operation.parameters[place];
  if (!type && Object.keys(given ?? {}).length > 0)
    throw notSendableError(`this endpoint takes no ${place}`, []);
  if (!type) return [];
  const settings = { ...writing.settings, mode: modeForPlace(place, type, writing) };
  const { json } = await validateAndDeflate(type, given ?? {}, { ...writing, settings });
  if (!isPlain(json))
    throw typeError(`expected an object, got ${excerpt(json, true)}`, 'object', json);
  const styles = operation.styles[place] ?? {};
  return Object.entries(json)
    .filter(([, item]) => item !== undefined)
    .map(([name, item]) => ({
      name,
      json: item,
      style: get(styles, name) ?? {},
      path: [name],
    }));
}

/** Serializes a query parameter as escaped names and values. */
const queryPairs = (parameter: Parameter) =>
  pairsOf(
    parameter,
    percentEncoded,
    parameter.style.allowReserved ? reservedEncoded : percentEncoded,
  );

/** Serializes a cookie. Under the style `'cookie'` nothing is escaped, so what would end it is refused. */
function cookiePairs(parameter: Parameter) {
  if (parameter.style.style !== 'cookie')
    return queryPairs(parameter).map(([name, value]): FormEntry => [
      name,
      typeof value === 'string' ? value.replaceAll(';', '%3B') : value,
    ]);
  return pairsOf(parameter, (text) => {
    if (/[^!-:<-~]/.test(text))
      throw notSendableError(
        'a cookie cannot hold a semicolon, a space or other than ASCII',
        parameter.path,
      );
    return text;
  });
}

/** Serializes a header parameter. A null one gives no header. */
function headerPairs(parameter: Parameter): Header[] {
  if (parameter.json === null) return [];
  const header: Header = [parameter.name, expandParameter(parameter, noEscape)];
  const problem = headerProblem(header);
  if (problem) throw notSendableError(problem, parameter.path);
  return [header];
}
