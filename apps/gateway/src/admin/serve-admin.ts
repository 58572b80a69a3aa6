import { fileURLToPath } from 'node:url';
import { fastifyStatic } from '@fastify/static';
import type { FastifyInstance } from 'fastify';

const BUNDLE_FOLDER = fileURLToPath(new URL('../generated/admin', import.meta.url));

const HEADERS = {
  'content-security-policy':
    "default-src 'self'; img-src 'self' blob: data:; base-uri 'none'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

/** Serves the built files of `apps/admin` under /admin/. */
export async function serveAdmin(app: FastifyInstance): Promise<void> {
  await app.register(async (scope) => {
    await scope.register(fastifyStatic, { root: BUNDLE_FOLDER, serve: false });
    scope.get('/admin', (request, reply) => reply.redirect(request.url.replace('admin', 'admin/')));
    for (const file of ['', 'main.js', 'main.css', 'icon.svg']) {
      scope.get(`/admin/${file}`, { config: { isExempt: true } }, (_request, reply) =>
        reply.headers(HEADERS).sendFile(file || 'index.html'),
      );
    }
  });
}
