import type { FastifyReply, FastifyRequest } from 'fastify';
import { type AnswerOne, answerBatch, isBatch, offerBatches } from '../batches/serve-batches.js';
import type { Endpoint } from '../operations/endpoint.js';
import { readParameters } from '../operations/parameters.js';
import { identify, identifyShop } from '../service/caller.js';

type Handler = (request: FastifyRequest, reply: FastifyReply) => void;

/** Adds batches to a handler of POST. Each operation in one has its own token and shop. */
export function withBatches(endpoint: Endpoint, handleOne: Handler): Handler {
  const answer: AnswerOne = async (request, hangUp) => {
    const parameters = readParameters(request.body);
    const shop = await identifyShop(request);
    const caller = await identify(request, shop, request.headers.authorization);
    hangUp.onCancel(() => caller.cancel());
    return endpoint.run(parameters, caller, request);
  };

  return function handle(request, reply) {
    if (isBatch(request)) return answerBatch(request, reply, answer);
    offerBatches(reply);
    handleOne(request, reply);
  };
}
