export { buildGateway } from './build-gateway.js';
export { gatewaySettings, readGatewaySettings, type GatewaySettings } from './settings.js';
