export { servePages } from './serve-pages.js';
export { ROUTES } from './templates/routes.js';
export type { Action, FormValues, Theme, Visit } from './theme.js';
