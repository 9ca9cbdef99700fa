import { membersOf, type Mode } from '../engine/converter.js';
import { notSendableError } from '../features/forms/to-form.js';
import { DefinitionError } from '../support/errors.js';
import { quote } from '../support/excerpt.js';
import { resolve } from '../types/resolve.js';
import { type Operation, PLACEHOLDER } from './operation.js';
import {
  expandParameter,
  type Parameter,
  percentEncoded,
  reservedEncodedInPath,
} from './styles.js';

/** Substitutes the parameters into an endpoint's path. That may end in a query of the endpoint's own. */
export function fillPath(operation: Operation, parameters: Parameter[], mode: Mode): string {
  const type = operation.parameters.path;
  const fields = type ? membersOf(resolve(type), mode) : [];
  const used = new Set<Parameter>();

  function parameterFor(placeholder: string): Parameter {
    const field =
      fields.find(({ name }) => name === placeholder) ??
      fields.find(({ key }) => key === placeholder);
    if (!field && fields.length > 0)
      throw new DefinitionError(
        `${operation.name} cannot be called: its path has no field ${quote(placeholder)}`,
      );
    const found = parameters.find(({ name }) => name === (field?.name ?? placeholder));
    if (found?.json == null) throw notSendableError('the path needs a value here', [placeholder]);
    used.add(found);
    return found;
  }

  function fillSegment(segment: string): string {
    let last: Parameter | undefined;
    const text = segment.replace(PLACEHOLDER, (_, name: string) => {
      last = parameterFor(name);
      return expandParameter(
        last,
        last.style.allowReserved ? reservedEncodedInPath : percentEncoded,
      );
    });
    // Refuse '', '.' and '..'. They would lead to another resource, however they are escaped.
    if (last && /^(?:\.|%2e){0,2}$/i.test(text))
      throw notSendableError(`a segment of a path cannot be ${quote(text)}`, last.path);
    return text;
  }

  const [template] = operation.path.split('#');
  const filled = template!.split('/').map(fillSegment).join('/');
  const [unused] = parameters.filter((each) => !used.has(each));
  if (unused && fields.length > 0) throw missingPlaceholderError(unused.name, operation);
  return filled;
}

/** Builds the error for a path parameter that the path's template lacks. */
function missingPlaceholderError(name: string, operation: Operation): DefinitionError {
  const problem = `its path has no place for ${quote(name)}. Write it in braces, as in /{${name}}`;
  return new DefinitionError(`${operation.name} cannot be called: ${problem}`);
}
