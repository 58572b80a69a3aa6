import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { DEFAULT_SHOP, identifyShop } from '@pannier/graphql-server';
import type { FastifyInstance, RouteHandlerMethod } from 'fastify';
import type { GatewaySettings } from '../settings.js';
import { createProviderFinder } from './find-provider.js';
import { securityHeaders } from './headers.js';

const BUNDLE = new URL('../generated/admin/', import.meta.url);
const PAGE = 'index.html';
const TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
};

/**
 * Serves the built files of `apps/admin` under /admin/. They are the same for all shops, open or
 * closed. It comes after the templates, so that a shop's own keep their routes.
 */
export async function serveAdmin(app: FastifyInstance, settings: GatewaySettings): Promise<void> {
  if (!settings.PANNIER_ADMIN) return;
  const findProvider = createProviderFinder(settings, app.log);
  const page = await readFile(new URL(PAGE, BUNDLE));

  function serve(url: string, handler: RouteHandlerMethod, isExempt = false): void {
    if (!app.hasRoute({ method: 'GET', url })) app.get(url, { config: { isExempt } }, handler);
  }

  serve('/admin', ({ url }, reply) => reply.redirect(url.replace(/^[^?]*/, '/admin/')));

  // Never stored, since a provider may send a code in its query.
  serve('/admin/', async (_request, reply) =>
    reply
      .headers({ ...securityHeaders(await findProvider()), 'cache-control': 'no-store' })
      .type('text/html; charset=utf-8')
      .send(page),
  );

  // See `SignInOptions` in apps/admin.
  serve('/admin/sign-in.json', async (request, reply) => {
    reply.headers({ ...securityHeaders(), 'cache-control': 'no-store' });
    const { id } = await identifyShop(request);
    return {
      issuer: settings.PANNIER_OIDC_ISSUER,
      clientId: settings.PANNIER_OIDC_CLIENT_ID,
      scope: settings.PANNIER_OIDC_SCOPE,
      parameters: settings.PANNIER_OIDC_PARAMETERS,
      publicUrl: settings.PANNIER_PUBLIC_URL,
      server: await findProvider(),
      shop: id === DEFAULT_SHOP ? undefined : id,
    };
  });

  for (const name of await readdir(BUNDLE)) {
    if (name !== PAGE) serve(`/admin/${name}`, await createFileHandler(name), true);
  }
}

/** The tag is of the content, so replicas agree on it, and an upgrade shows at the next visit. */
async function createFileHandler(name: string): Promise<RouteHandlerMethod> {
  const content = await readFile(new URL(name, BUNDLE));
  const etag = `W/"${createHash('sha256').update(content).digest('base64url')}"`;
  const headers = { ...securityHeaders(), 'cache-control': 'no-cache', etag };
  const type = `${TYPES[extname(name)] ?? 'text/plain'}; charset=utf-8`;
  return (request, reply) =>
    request.headers['if-none-match']?.includes(etag)
      ? reply.headers(headers).code(304).send()
      : reply.headers(headers).type(type).send(content);
}
