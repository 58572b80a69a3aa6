export { errorStatuses, isErrorCode, type ErrorCode } from './errors/codes.js';
export { HttpRefusal, refuse } from './errors/refuse.js';
export { guest, requireAdmin, requireService, type Identity } from './identity/identity.js';
export { createServiceAuthorization } from './identity/service-token.js';
export { signToken, type TokenOptions } from './identity/sign-token.js';
export { TRACE_HEADER, type OperationTrace } from './insight/operation-trace.js';
export { isStream } from './operations/engine.js';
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
export { isStorableText } from './operations/storable-text.js';
export { Caller, identifyCaller } from './service/caller.js';
export { readSettings, SettingsError } from './settings/read-settings.js';
export type { Environment, SettingsOf } from './settings/read-settings.js';
export { identitySettings, redisSettings, serviceSettings } from './settings/service-settings.js';
export type { ServiceSettings } from './settings/service-settings.js';
export { setting } from './settings/setting.js';
