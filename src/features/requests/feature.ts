import { bindClass } from '../../metadata/bind.js';
import type { Feature } from '../../metadata/feature.js';
import { allowUnset } from '../tolerance/unset.js';
import { acceptOtherInstances } from './other-instances.js';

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
