import { Liquid } from 'liquidjs';
import type { Theme } from '../theme.js';
import { AllowTag } from './allow-tag.js';
import { ContentTypeTag } from './content-type.js';
import { escapeOutput, json } from './escape.js';
import { filters } from './filters.js';
import { QueryTag, RequireTag, RouteTag } from './tags.js';

/** A layout or a partial is taken from the first of `folders` that has it. */
export function createLiquid(folders: string[], themeFilters: Theme['filters'] = {}): Liquid {
  const liquid = new Liquid({
    root: folders,
    extname: '.liquid',
    cache: true,
    outputEscape: escapeOutput,
    strictFilters: true,
    locale: 'en',
    timezoneOffset: 0,
  });
  liquid.registerTag('route', RouteTag);
  liquid.registerTag('content_type', ContentTypeTag);
  liquid.registerTag('query', QueryTag);
  liquid.registerTag('require', RequireTag);
  liquid.registerTag('allow', AllowTag);
  for (const [name, filter] of Object.entries({ ...filters, json, ...themeFilters })) {
    liquid.registerFilter(name, filter);
  }
  return liquid;
}
