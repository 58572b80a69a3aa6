import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fastifyCookie from '@fastify/cookie';
import fastifyStatic from '@fastify/static';
import { type Endpoint, keepRawBodies } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import { createPageHandlers, type FindOrigin } from './serving/page-handlers.js';
import { SharedField } from './serving/shared-field.js';
import { HTML } from './templates/content-type.js';
import { loadSite } from './templates/load-site.js';
import { TemplateError } from './templates/template.js';
import type { Theme } from './theme.js';

interface PagesOptions {
  readonly api: Endpoint;
  readonly theme: Theme;
  /** Its templates add to or replace those of the theme. */
  readonly ownFolder: string | undefined;
  readonly findOrigin: FindOrigin;
}

/**
 * Serves each template that has a route, and gives the function that has a shop's shared field
 * fetched anew. Rejects with a `SettingsError` when a template is not valid.
 */
export async function servePages(
  app: FastifyInstance,
  { api, theme, ownFolder, findOrigin }: PagesOptions,
): Promise<((shopId: string) => void) | undefined> {
  const site = await loadSite(ownFolder, { theme, schema: api.schema, log: app.log });
  if (site.pages.length === 0) return undefined;

  await app.register(async (assets) => {
    assets.addHook('onRoute', (route) => {
      route.config = { ...route.config, isExempt: true };
    });
    await assets.register(fastifyStatic, {
      root: site.folders.map((folder) => join(folder, 'browser')).filter(existsSync),
      prefix: '/assets/',
      index: false,
      dotfiles: 'ignore',
      decorateReply: false,
      setHeaders: (response) => void response.setHeader('x-content-type-options', 'nosniff'),
    });
  });

  const shared = new SharedField(api, theme.sharedField);
  const handlers = createPageHandlers(site, api, shared, findOrigin);
  await app.register(async (pages) => {
    await pages.register(fastifyCookie);
    keepRawBodies(pages);
    pages.setErrorHandler(handlers.failure);

    for (const page of site.pages) {
      try {
        pages.get(page.route, handlers.page(page));
        if (page.contentType === HTML) pages.post(page.route, handlers.page(page));
      } catch (error) {
        const reason = (error as Error).message;
        throw new TemplateError(page.path, `The route "${page.route}" cannot be served: ${reason}`);
      }
    }
    if (!pages.hasRoute({ method: 'GET', url: '/*' })) pages.get('/*', handlers.notFound);
  });
  return (shopId) => shared.expire(shopId);
}
