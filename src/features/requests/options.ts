import { mustBeBoolean, type OptionTable } from '../../catalog/option.js';

export interface RequestOptions {
  /** Only the server sets it, as OpenAPI's `readOnly` says. `embody/client` leaves it out of requests. */
  replyOnly?: boolean;
}

const field: OptionTable<RequestOptions> = {
  replyOnly: { check: mustBeBoolean, standsAlone: true, inFiles: () => Boolean },
};

export const requestOptions = { field };
