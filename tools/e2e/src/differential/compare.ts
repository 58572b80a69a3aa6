import assert from 'node:assert/strict';
import { buildASTSchema, executeSync, Kind, parse, printSchema, visit } from 'graphql';
import type { FormattedExecutionResult, GraphQLSchema } from 'graphql';
import { mergeParts } from '../live/fixtures/merge-parts.js';
import { readParts } from '../live/fixtures/parts.js';
import type { Graph } from './graph.js';
import type { Request } from './random-request.js';
import { read, World, type Thing } from './world.js';

type Result = FormattedExecutionResult;
type Path = readonly (string | number)[];

/**
 * Gives the function that sends a request to the gateway, and throws unless it does what graphql-js
 * does on the same schema as one server: at first, on a repeat, and in parts if it has `@defer`.
 */
export function createComparer(graph: Graph): (request: Request) => Promise<Result> {
  const lenientSchema = withoutRequiredFields(graph.schema);

  return async function compare(request) {
    const expected = runAsOneServer(graph.schema, request);
    const possibleErrors = pathsOf(runAsOneServer(lenientSchema, request).result).map(String);

    function check(result: Result): void {
      assert.deepEqual(result.data, expected.result.data);
      assert.deepEqual(graph.world.effects, expected.effects);
      // Which errors are reported below one null depends on timing, in graphql-js too.
      assert.deepEqual(explainedNulls(result), explainedNulls(expected.result));
      checkPaths(pathsOf(result));
    }

    function checkPaths(paths: readonly Path[]): void {
      const impossible = paths.filter((path) => !possibleErrors.includes(String(path)));
      assert.deepEqual(impossible, []);
    }

    for (const server of [graph.single, graph.single, graph, graph]) {
      graph.world.reset();
      const result = await server.query(request.query, request.variables);
      check(result);
      assert.equal(JSON.stringify(result.data), JSON.stringify(expected.result.data));
    }
    if (request.query.includes('@defer')) {
      graph.world.reset();
      const parts = await readParts(graph.url, { ...request, format: '2022' });
      const failed = parts.flatMap((part) => part.incremental ?? []).filter(({ data }) => !data);
      const merged = mergeParts(parts);
      if (failed.length === 0) check(merged);
      // A null stops at the edge of a deferred fragment, and graphql-js 16 knows no such edge.
      for (const { errors = [] } of failed) {
        const paths = errors.map(({ path = [] }) => path);
        assert.ok(paths.some((path) => valueAt(expected.result.data, path) === null));
        // A field is lost with a deferred sibling that nulls their object in graphql-js.
        checkPaths(paths.filter((path) => !isInNulledObject(path, expected.result)));
      }
      const incomplete = failed.map(({ path = [] }) => path);
      assertAgrees(merged.data, expected.result.data, incomplete);
    }
    return expected.result;
  };
}

export function runAsOneServer(
  schema: GraphQLSchema,
  { query, variables }: Request,
): { result: Result; effects: string[] } {
  const world = new World();
  const result = executeSync({
    schema,
    document: parse(query),
    rootValue: { ...world.query, ...world.mutation },
    variableValues: variables,
    fieldResolver: (thing: Thing, given: Thing, _context, { fieldName }) =>
      read(thing, fieldName, given),
  });
  return { result: JSON.parse(JSON.stringify(result)) as Result, effects: world.effects };
}

/** On this schema no null propagates, so each field that can fail does. */
function withoutRequiredFields(schema: GraphQLSchema): GraphQLSchema {
  return buildASTSchema(
    visit(parse(printSchema(schema)), {
      [Kind.INPUT_VALUE_DEFINITION]: () => false,
      [Kind.NON_NULL_TYPE]: { leave: ({ type }) => type },
    }),
  );
}

function pathsOf({ errors = [] }: Result): Path[] {
  return errors.map(({ path = [] }) => path);
}

/** For each error, the place of the null that it caused. */
function explainedNulls(result: Result): Set<string> {
  return new Set(
    pathsOf(result).map((path) => {
      const length = path.findIndex((_, end) => valueAt(result.data, path.slice(0, end)) === null);
      return (length === -1 ? path : path.slice(0, length)).join('.');
    }),
  );
}

function isInNulledObject(path: Path, { data }: Result): boolean {
  return valueAt(data, path.slice(0, -1)) === null && valueAt(data, path.slice(0, -2)) !== null;
}

function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, step) => value && (value as Thing)[step], root);
}

/** They are equal, but where `expected` has a null, and for keys that `incomplete` places lack. */
function assertAgrees(found: unknown, expected: unknown, incomplete: readonly Path[]): void {
  if (expected === null || (found === undefined && incomplete.some((path) => !path.length))) return;
  if (typeof expected !== 'object' || !found) return assert.deepEqual(found, expected);
  for (const key of new Set([...Object.keys(expected), ...Object.keys(found)])) {
    const below = incomplete
      .filter((path) => path.length === 0 || String(path[0]) === key)
      .map((path) => path.slice(1));
    const value = Object.hasOwn(found, key) ? (found as Thing)[key] : undefined;
    assertAgrees(value, (expected as Thing)[key], below);
  }
}
