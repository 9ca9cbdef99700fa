import { bindClass } from '../../metadata/bind.js';
import type { Feature } from '../../metadata/feature.js';
import { allowUnset } from '../tolerance/unset.js';
import { acceptOtherInstances } from './other-instances.js';

declare module '../../engine/converter.js' {
  interface ModeOptions {
    /** The value is a part of a request, so a `replyOnly` field is neither read nor written. */
    isRequest?: boolean;
    /** The lower-case names of the headers that a request has, whether or not its call gives them. */
    suppliedHeaders?: readonly string[];
  }
}

/** Reads and writes the parts of a client's requests. */
export const requestsFeature: Feature = {
  name: 'requests',

  field(field) {
    const { isRequest, trusted, suppliedHeaders } = field.mode.options;
    const { replyOnly } = field.declared;
    if (replyOnly && isRequest) field.reads = field.writes = false;
    // `create` makes instances that the server has yet to see.
    const mayLack = replyOnly && trusted;
    if (mayLack || suppliedHeaders?.includes(String(field.name).toLowerCase())) allowUnset(field);
  },

  classType: (type, { target }) => ({
    ...type,
    inflater(scope) {
      const inflate = type.inflater(scope);
      const { isRequest, byKey } = scope.mode.options;
      return isRequest && byKey
        ? acceptOtherInstances(bindClass(target, scope.mode), inflate)
        : inflate;
    },
  }),
};
