import { Liquid } from 'liquidjs';
import type { Theme } from '../theme.js';
import { AllowTag } from './allow-tag.js';
import { filters } from './filters.js';
import { QueryTag, RequireTag, RouteTag } from './tags.js';

/** A layout or a partial is taken from the first of `folders` that has it. */
export function createLiquid(folders: string[], themeFilters: Theme['filters'] = {}): Liquid {
  const liquid = new Liquid({
    root: folders,
    extname: '.liquid',
    cache: true,
    outputEscape: 'escape',
    strictFilters: true,
    locale: 'en',
    timezoneOffset: 0,
  });
  liquid.registerTag('route', RouteTag);
  liquid.registerTag('query', QueryTag);
  liquid.registerTag('require', RequireTag);
  liquid.registerTag('allow', AllowTag);
  for (const [name, filter] of Object.entries({ ...filters, ...themeFilters })) {
    liquid.registerFilter(name, filter);
  }
  return liquid;
}
