import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import { defineClass } from '../../features/define-class/define-class.js';
import { DefinitionError } from '../../support/errors.js';
import type { Dict } from '../../support/objects.js';
import { validatorStorage } from '../class-validator/storage.js';
import { transformerBuild, validatorBuild } from './live-builds.js';
import { INWARD, keepingModels, OUTWARD } from './models.js';
import { takeovers } from './takeover.js';

// We lean on private parts of both libraries. If a release moves one, a hidden field could be sent in
// silence. So each part is tried at start-up, on classes of our own.

/** Throws unless `holds` gives true. */
export function assume(library: string, what: string, holds: () => unknown): void {
  let cause: unknown;
  try {
    if (holds()) return;
  } catch (error) {
    cause = error;
  }
  const remedy = `Use a version of ${library} that this version of embody was tested with, and only one copy of it`;
  throw new DefinitionError(
    `embody cannot work safely with this ${library}: it expects that ${what}. ${remedy}`,
    { cause },
  );
}

const hasMethods = ({ prototype }: { prototype: object }, names: string) =>
  names.split(' ').every((name) => typeof (prototype as Dict)[name] === 'function');

const probeClass = () =>
  defineClass(
    'Probe',
    { id: Number, hidden: { type: Number, output: false }, locked: { type: Number, input: false } },
    {},
  );

/** Must come before anything is changed in them. */
export function checkLibraries(): void {
  assume(
    'class-transformer',
    'its executor has the same methods',
    () =>
      hasMethods(transformerBuild.Executor, 'transform getKeys applyCustomTransformations') &&
      hasMethods(
        transformer.ClassTransformer,
        'plainToInstance plainToClassFromExist instanceToPlain classToPlainFromExist instanceToInstance classToClassFromExist',
      ),
  );
  assume('class-validator', 'its executor has the same methods', () =>
    hasMethods(
      validatorBuild.Executor,
      'execute whitelist performValidations nestedValidations generateValidationError createValidationError stripEmptyErrors',
    ),
  );
  assume(
    'class-validator',
    'it keeps its rules on a global',
    () => validator.getMetadataStorage() === validatorStorage(),
  );
}

export function checkFailSafe(): void {
  const Probe = probeClass();
  assume(
    'class-transformer',
    "its functions leave out a model's hidden and protected fields",
    () => {
      const probe = transformer.plainToInstance(Probe, { id: 1, hidden: 2, locked: 3 });
      return (
        probe.hidden === 2 && JSON.stringify(transformer.instanceToPlain(probe)) === '{"id":1}'
      );
    },
  );
  assume('class-transformer', 'its functions call the methods of ClassTransformer', () => {
    const options = {};
    takeovers.set(options, { inward: INWARD, outward: keepingModels(OUTWARD) });
    const probe = new Probe();
    return (transformer.instanceToPlain(probe, options) as unknown) === probe;
  });
}

export function checkRegistered(): void {
  assume('class-validator', 'its functions call the methods of Validator', () => {
    const probe = transformer.plainToInstance(probeClass(), { id: 'x', hidden: 2 });
    return validator.validateSync(probe)[0]?.constraints?.type;
  });
}
