export { servePublicApi, type PublicApi, type ServedGraph } from './public-api.js';
export { createPublicService } from './public-service.js';
export { publicApiSettings, type PublicApiSettings } from './settings.js';
