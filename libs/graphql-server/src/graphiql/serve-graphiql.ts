import { fileURLToPath } from 'node:url';
import { fastifyStatic } from '@fastify/static';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { readAccept } from '../transports/accept.js';

const BUNDLE_FOLDER = fileURLToPath(new URL('generated', import.meta.url));

const CONTENT_SECURITY_POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self' data:",
  "img-src 'self' data:",
  "frame-ancestors 'none'",
].join('; ');

/** Answers with the page if the request is a browser's visit, and says whether it did. */
type ShowGraphiql = (request: FastifyRequest, reply: FastifyReply) => boolean;

/** Serves GraphiQL's files under /graphiql/. */
export async function serveGraphiql(
  app: FastifyInstance,
  exampleQuery: string,
): Promise<ShowGraphiql> {
  await app.register(async (scope) => {
    await scope.register(fastifyStatic, { root: BUNDLE_FOLDER, serve: false });
    for (const file of ['main.js', 'main.css']) {
      scope.get(`/graphiql/${file}`, { config: { isExempt: true } }, (_request, reply) =>
        reply.sendFile(file),
      );
    }
  });
  const page = renderPage(app.service.name, exampleQuery);

  return function showGraphiql(request, reply) {
    if (request.url.includes('?') || !readAccept(request.headers.accept).takesHtml) return false;
    reply
      .type('text/html; charset=utf-8')
      .headers({ 'content-security-policy': CONTENT_SECURITY_POLICY, 'cache-control': 'no-store' })
      .send(page);
    return true;
  };
}

function renderPage(serviceName: string, exampleQuery: string): string {
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>GraphiQL · Pannier ${serviceName}</title>
    <link rel="icon" href="data:," />
    <link rel="stylesheet" href="graphiql/main.css" />
    <script type="module" src="graphiql/main.js"></script>
  </head>
  <body style="margin: 0">
    <div id="graphiql" style="height: 100dvh" data-query="${encodeURIComponent(exampleQuery)}"></div>
  </body>
</html>
`;
}
