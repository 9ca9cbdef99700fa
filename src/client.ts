/**
 * A REST client on `fetch`, whose requests and replies are checked instances.
 * @module embody/client
 */
import './mapper/install-base.js';
import { binaryFeature } from './features/binary/feature.js';
import { requestsFeature } from './features/requests/feature.js';
import { toleranceFeature } from './features/tolerance/feature.js';
import { unknownKeysFeature } from './features/unknown-keys/feature.js';
import { install } from './metadata/feature.js';

install(binaryFeature);
install(unknownKeysFeature);
install(requestsFeature);
install(toleranceFeature);

export type { CallOptions, ReplyOf } from './client/call-types.js';
export { type Client, type ClientOptions, createClient } from './client/client.js';
export type { ApiKey, Auth } from './client/credentials.js';
export {
  type BodyContent,
  type Endpoint,
  endpoint,
  type EndpointOptions,
  type QueryContent,
  type ReplyContent,
} from './client/endpoint.js';
export { ApiError, ReplyError } from './client/errors.js';
export type { Style } from './client/styles.js';
