export { registerPages } from './register-pages.js';
export { pageSettings, type PageSettings } from './settings.js';
