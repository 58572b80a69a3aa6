export { buildProductService } from './build-product-service.js';
export { productSettings, type ProductSettings, readProductSettings } from './settings.js';
