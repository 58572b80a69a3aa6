import type { FastifyReply } from 'fastify';
import type { FormattedPayload } from '../operations/engine.js';
import { stringifyExactJson } from '../operations/exact-json.js';
import type { Sink } from './relay.js';
import { beginStreamedResponse } from './streamed-response.js';

const HEARTBEAT_MS = 12_000;
const COMMENT = ':\n\n';

export interface EventStream extends Sink {
  /** Ends the response without saying that it is complete, so that the client subscribes anew. */
  interrupt(): void;
}

/** Server-sent events as `graphql-sse` speaks them, with one connection for each operation. */
export function openEventStream(reply: FastifyReply, maxUnreadBytes: number): EventStream {
  const response = beginStreamedResponse(reply, 'text/event-stream; charset=utf-8');

  function write(text: string): void {
    if (response.writableEnded || response.destroyed) return;
    if (response.writableLength <= maxUnreadBytes) return void response.write(text);
    reply.log.warn({ maxUnreadBytes }, 'cut off a subscriber that does not read');
    response.destroy();
  }

  function next(payload: FormattedPayload): void {
    write(`event: next\ndata: ${stringifyExactJson(payload)}\n\n`);
  }

  if (!response.destroyed) {
    const heartbeat = setInterval(write, HEARTBEAT_MS, COMMENT);
    response.once('close', () => clearInterval(heartbeat));
  }
  write(COMMENT);

  return {
    next,
    end(errors) {
      if (errors) next({ errors });
      write('event: complete\ndata:\n\n');
      response.end();
    },
    interrupt: () => void response.end(),
  };
}
