import type { FastifyReply } from 'fastify';
import type { DeferFormat, FormattedPayload } from '../operations/engine.js';
import { stringifyExactJson } from '../operations/exact-json.js';
import type { Sink } from './relay.js';
import { beginStreamedResponse } from './streamed-response.js';

const SPECS = { '2022': 'deferSpec=20220824', 'v0.2': 'incrementalSpec=v0.2' };
const BOUNDARY = '\r\n---';
const PART_HEADER = '\r\ncontent-type: application/json; charset=utf-8\r\n\r\n';

/** The parts of a deferred result, as `multipart/mixed`. */
export function openMultipart(reply: FastifyReply, format: DeferFormat): Sink {
  const response = beginStreamedResponse(reply, `multipart/mixed; boundary="-"; ${SPECS[format]}`);
  response.write(BOUNDARY);

  // A client hands a part over only when the next boundary arrives, so that goes out with it.
  const next = (payload: FormattedPayload): void =>
    void response.write(`${PART_HEADER}${stringifyExactJson(payload)}${BOUNDARY}`);

  return {
    next,
    end(errors) {
      if (errors) next({ errors, hasNext: false });
      response.end('--\r\n');
    },
  };
}
