import { type GraphQLError, OperationTypeNode } from 'graphql';
import { refuse } from '../errors/refuse.js';
import type { Engine, Execute, OperationRequest, Payload } from '../operations/engine.js';
import { DEFAULT_SHOP, readShopHandle, type FindShop, SHOPS_HEADER } from '../shops/shop.js';

/** The representations from `start` up to `end` are one shop's. */
interface Part {
  readonly handle: string | undefined;
  readonly start: number;
  readonly end: number;
}

/** Lets one call fetch the entities of many shops. It runs as one operation for each of them. */
export function takeManyShops(engine: Engine, findShop: FindShop): Engine {
  return {
    schema: engine.schema,
    prepare(operation) {
      const execute = engine.prepare(operation);
      const isQuery = operation.definition.operation === OperationTypeNode.QUERY;
      return (request) => {
        const { caller } = request;
        const header = caller.headers[SHOPS_HEADER];
        if (header || caller.shop.id !== DEFAULT_SHOP) caller.setReplyHeader(SHOPS_HEADER, '1');
        if (header === undefined || !isQuery) return execute(request);
        const parts = readParts(String(header), request.coercedVariables.representations);
        const results = parts.map((part) => executePart(execute, request, part, findShop));
        return Promise.all(results).then(join);
      };
    },
  };
}

function readParts(header: string, representations: unknown): Part[] {
  let end = 0;
  const parts = header.split(',').map((text) => {
    const [, handle, count] = /^(.*)=(\d+)$/.exec(text) ?? [];
    return { handle: readShopHandle(handle), start: end, end: (end += Number(count)) };
  });
  if (Array.isArray(representations) && end === representations.length) return parts;
  throw refuse(
    'BAD_USER_INPUT',
    `"${SHOPS_HEADER}" should give a shop to each of "$representations".`,
  );
}

async function executePart(
  execute: Execute,
  request: OperationRequest,
  { handle, start, end }: Part,
  findShop: FindShop,
): Promise<Payload> {
  const representations = (request.coercedVariables.representations as unknown[]).slice(start, end);
  const { data, errors } = (await execute({
    caller: request.caller.in(await findShop(handle)),
    variables: { ...request.variables, representations },
    coercedVariables: { ...request.coercedVariables, representations },
    deferFormat: undefined,
  })) as Payload;
  if (!Array.isArray(data?._entities)) {
    throw refuse('BAD_USER_INPUT', `"${SHOPS_HEADER}" is only for "_entities".`);
  }

  const moved = errors?.map((error) => {
    const path = error.path?.map((step, depth) => (depth === 1 ? Number(step) + start : step));
    const { message, locations, extensions, originalError } = error as GraphQLError;
    return { message, locations, path, extensions, originalError };
  });
  return { data, errors: moved };
}

function join(results: readonly Payload[]): Payload {
  const errors = results.flatMap((result) => result.errors ?? []);
  const data = { _entities: results.flatMap((result) => result.data?._entities) };
  return errors.length > 0 ? { data, errors } : { data };
}
