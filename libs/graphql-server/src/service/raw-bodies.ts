import type { FastifyInstance } from 'fastify';

/** The routes of this scope get each body as a `Buffer`, since a signature is of the very bytes. */
export function keepRawBodies(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) =>
    done(null, body),
  );
}
