export { type Answer, type Client, createClient, type RequestOptions } from './client.js';
export { DEMO_PRODUCT_IDS, type Environment, testEnvironment, testToken } from './environment.js';
export {
  type PannierProcess,
  type ProcessOptions,
  runPannier,
  type ServiceProcess,
  spawnPannier,
  spawnService,
} from './processes.js';
export { type Shop, type ShopOptions, startShop } from './shop.js';
export { type DebianPostgres, hasDebianPostgres, startDebianPostgres } from './debian-postgres.js';
export { createScratchFolder, type ScratchFolder } from './scratch-folder.js';
export { countRowsRead, untilServicesLeave } from './rows-read.js';
export { openTenant, operatorToken, type Tenant, tenantOf } from './tenant.js';
export { fillCatalog } from './fill-catalog.js';
export { indexCatalog } from './index-catalog.js';
export { fixturePath } from './release-fixture.js';
