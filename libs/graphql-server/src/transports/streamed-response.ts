import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';

/** Takes a response over from Fastify, with the headers that hooks have set, and begins it. */
export function beginStreamedResponse(reply: FastifyReply, contentType: string): ServerResponse {
  reply.hijack();
  return reply.raw.writeHead(200, {
    ...(reply.getHeaders() as OutgoingHttpHeaders),
    'content-type': contentType,
    // Both ask a proxy to pass each write on at once.
    'cache-control': 'no-store, no-transform',
    'x-accel-buffering': 'no',
  });
}
