import type { Settings } from '../calls/settings.js';
import { notSendable } from '../features/forms/to-form.js';
import { type Issue, MappingError, movedTo, typeError } from '../support/errors.js';
import { excerpt } from '../support/excerpt.js';
import { type Dict, get, isPlain } from '../support/objects.js';
import { worded } from '../support/wording.js';
import { type Body, bodyOf, changesBodyOf, queryText } from './body.js';
import { checkedDraft, type Writing } from './check.js';
import type { Place } from './endpoint.js';
import { type Header, headerProblem } from './headers.js';
import type { Operation } from './operation.js';
import { filledPath } from './path.js';
import { secretsInChanges } from './secrets.js';
import {
  asItIs,
  expanded,
  pairsOf,
  type Parameter,
  percentEncoded,
  withReserved,
} from './styles.js';

/** What a call's own options make of a request. All its text is escaped. */
export interface RequestParts {
  path: string;
  query: string;
  headers: Header[];
  cookies: string;
  body: Body | undefined;
  /** The values in it that no error may show. */
  secrets: string[];
}

const CALL_OPTIONS = ['path', 'query', 'headers', 'cookies', 'body', 'changes', 'signal'];

/** Checks all that a call was given, and throws one error with every issue. */
export async function requestOf(
  operation: Operation,
  given: Dict,
  settings: Settings,
): Promise<RequestParts> {
  const issues: Issue[] = [];
  const writing: Writing = { settings, secrets: [] };

  async function part<T>(name: string, make: () => T | Promise<T>): Promise<T> {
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

  const written = <T>(place: Place, write: (parameters: Parameter[]) => T) =>
    part(place, async () => write(await parametersOf(place, operation, given[place], writing)));

  for (const name of Object.keys(given).filter((key) => !CALL_OPTIONS.includes(key)))
    await part(name, () => Promise.reject(notSendable('a call has no such option', [])));
  if (given.body !== undefined && given.changes !== undefined)
    await part('changes', () =>
      Promise.reject(notSendable('a call has a body or changes, and not both', [])),
    );
  const parts = {
    path: await written('path', (parameters) => filledPath(operation, parameters, settings.mode)),
    query: await written('query', (parameters) => queryText(parameters.flatMap(queryPairs), [])),
    headers: await written('headers', (parameters) => parameters.flatMap(headerOf)),
    cookies: await written('cookies', (parameters) =>
      queryText(
        parameters.flatMap((each) => pairsOf(each, percentEncoded)),
        [],
        '; ',
      ),
    ),
    body: await (given.changes === undefined
      ? part('body', () => bodyOf(operation, given.body, writing))
      : part('changes', () => changesBodyOf(operation, given.changes, settings.mode))),
    secrets: writing.secrets,
  };
  if (issues.length > 0) throw new MappingError(issues, `${operation.name} was not sent:`);
  if (given.changes !== undefined)
    parts.secrets = parts.secrets.concat(secretsInChanges(given.changes, operation, settings.mode));
  return parts;
}

async function parametersOf(
  place: Place,
  operation: Operation,
  given: unknown,
  { settings, secrets }: Writing,
): Promise<Parameter[]> {
  const type = operation.parameters[place];
  if (!type && Object.keys(given ?? {}).length > 0)
    throw notSendable(`this endpoint takes no ${place}`, []);
  if (!type) return [];
  // A path has a place for each parameter, even one that has its default.
  const mode = place === 'path' ? settings.mode.during({ keepsDefaults: true }) : settings.mode;
  const { json } = await checkedDraft(type, given ?? {}, {
    settings: { ...settings, mode },
    secrets,
  });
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

const queryPairs = (parameter: Parameter) =>
  pairsOf(parameter, percentEncoded, parameter.style.allowReserved ? withReserved : percentEncoded);

function headerOf(parameter: Parameter): Header[] {
  if (parameter.json === null) return [];
  const header: Header = [parameter.name, expanded(parameter, asItIs)];
  const problem = headerProblem(header);
  if (problem) throw notSendable(problem, parameter.path);
  return [header];
}
