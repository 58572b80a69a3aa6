export { BatchingClient } from './batches/send-batches.js';
export { acceptBatches, answerBatch, offerBatches } from './batches/serve-batches.js';
export { CallFailure } from './calls/call-failure.js';
export { decompress } from './calls/decompress.js';
export { CLIENT_HEADER } from './calls/forwarded-headers.js';
export { createJsonClient, type JsonClient, type JsonRequest } from './calls/json-client.js';
export type { JsonResponse } from './calls/json-response.js';
export {
  boundedList,
  checkInput,
  filledText,
  refuseField,
  refuseUnknown,
  trimmedText,
} from './errors/check-input.js';
export { errorStatuses, isErrorCode, type ErrorCode } from './errors/codes.js';
export { HttpRefusal, Refusals, refuse } from './errors/refuse.js';
export { isShopCredential } from './identity/authenticate.js';
export {
  guest,
  requireAdmin,
  requireOperator,
  requireService,
  type Identity,
} from './identity/identity.js';
export { discoverProvider, type ProviderMetadata } from './identity/discovery.js';
export { checkProviderSettings } from './identity/provider-settings.js';
export { createServiceAuthorization } from './identity/service-token.js';
export { signToken, type TokenOptions } from './identity/sign-token.js';
export { countLoads } from './observability/count-loads.js';
export { instrumentLoaders } from './observability/instrument-loaders.js';
export { AsyncQueue } from './operations/async-queue.js';
export type { Endpoint } from './operations/endpoint.js';
export type {
  DeferFormat,
  Engine,
  Execute,
  FormattedPayload,
  Operation,
  OperationRequest,
  Outcome,
  Payload,
  PayloadEntry,
  Variables,
} from './operations/engine.js';
export { ExactNumber, parseExactJson, stringifyExactJson } from './operations/exact-json.js';
export { isObject } from './operations/parameters.js';
export { MAX_PAGE_SIZE, readPageSize, toConnection, type Connection } from './paging/connection.js';
export { cursorScope, decodeCursor, encodeCursor } from './paging/cursor.js';
export { attachDatabase } from './service/attach-database.js';
export { Caller, identifyCaller, identifyShop, type IncomingRequest } from './service/caller.js';
export { Cancellation } from './service/cancellation.js';
export { buildService, createService } from './service/create-service.js';
export { announceShutdown } from './service/drain.js';
export { runEach, startJobs, type Job } from './service/jobs.js';
export { listen } from './service/listen.js';
export { createMutex, type Mutex } from './service/mutex.js';
export { keepRawBodies } from './service/raw-bodies.js';
export { openBody, streamBodies } from './service/streamed-bodies.js';
export { within } from './service/within.js';
export { reportRedisCluster } from './service/redis-cluster.js';
export { isLocal, isLoopback, publicSettings } from './settings/public-settings.js';
export { readSettings, SettingsError, settingsReader } from './settings/read-settings.js';
export type { Environment, SettingsOf } from './settings/read-settings.js';
export {
  databaseSettings,
  identitySettings,
  redisSettings,
  serviceSettings,
} from './settings/service-settings.js';
export type { ServiceSettings } from './settings/service-settings.js';
export { setting } from './settings/setting.js';
export { readDomain, toDomain } from './shops/domain.js';
export { findOrigin } from './shops/origin.js';
export { RecentCache } from './shops/recent-cache.js';
export { type ProfileJson, RemoteShops, type ShopsJson } from './shops/remote-shops.js';
export {
  assumeShop,
  DEFAULT_SHOP,
  isShopHandle,
  readShopHandle,
  refuseShop,
  SHOP_HEADER,
} from './shops/shop.js';
export type { FindShop, Shop } from './shops/shop.js';
export { STANDARD_TAX_CLASS, taxClassRules } from './shops/tax-class.js';
export { dateTimeScalar } from './subgraph/date-time.js';
export { defineLoader } from './subgraph/define-loader.js';
export { readTypeDefs } from './subgraph/read-type-defs.js';
export { selectedEntityFields, selectedFields } from './subgraph/selected-fields.js';
export { serveSubgraph } from './subgraph/serve-subgraph.js';
export type { Unresolved } from './subgraph/unresolved.js';
export { serveGraphQL } from './transports/serve-graphql.js';
