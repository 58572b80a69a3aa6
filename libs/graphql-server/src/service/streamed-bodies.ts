import type { Server } from 'node:http';
import { type Duplex, finished, PassThrough, type Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';

/** An upload may wait this long for its turn, or for the work that it starts. */
const UPLOAD_SILENCE_TIMEOUT_MS = 30 * 60_000;

const uploading = new WeakSet<Duplex>();

/** The routes of this scope run before any of the body is read, and take it from `openBody`. */
export function streamBodies(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (_request, _body, done) => done(null));
}

/**
 * The body, with no limit on its size or on the time that it takes to arrive: check who sends it
 * first. It closes early if the client hangs up. What is left unread is discarded, since a client
 * whose connection is cut while it writes may never see the refusal.
 */
export function openBody({ raw }: FastifyRequest, reply: FastifyReply): Readable {
  const body = new PassThrough();
  const { socket } = raw;
  uploading.add(socket);
  socket.setTimeout(UPLOAD_SILENCE_TIMEOUT_MS);
  finished(raw, (error) => {
    uploading.delete(socket);
    if (error) body.destroy();
  });
  finished(reply.raw, () => body.destroy());
  body.on('close', () => raw.unpipe(body).resume());
  return raw.pipe(body);
}

/** Node has one time limit for the arrival of all requests, and reports it as a client's error. */
export function spareUploads(server: Server): void {
  const listeners = server.listeners('clientError');
  server.removeAllListeners('clientError');
  server.on('clientError', (error: NodeJS.ErrnoException, socket) => {
    if (error.code === 'ERR_HTTP_REQUEST_TIMEOUT' && uploading.has(socket)) return;
    for (const listener of listeners) Reflect.apply(listener, server, [error, socket]);
  });
}
