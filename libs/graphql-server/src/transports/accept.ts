import { LRUCache } from 'lru-cache';
import type { DeferFormat } from '../operations/engine.js';

export const JSON_TYPE = 'application/json; charset=utf-8';
export const GRAPHQL_RESPONSE_TYPE = 'application/graphql-response+json; charset=utf-8';

/** What an `Accept` header allows. */
export interface Accepted {
  /** The content type of a single result. */
  readonly resultType: typeof JSON_TYPE | typeof GRAPHQL_RESPONSE_TYPE | undefined;
  readonly deferFormat: DeferFormat | undefined;
  readonly takesEvents: boolean;
  readonly takesHtml: boolean;
}

interface MediaRange {
  readonly type: string;
  readonly parameters: readonly string[];
  readonly quality: number;
}

const JSON_RANGES = new Set(['application/json', 'application/*', '*/*']);

const known = new LRUCache<string, Accepted>({ max: 100, memoMethod: parseAccept });

export function readAccept(header: string | undefined): Accepted {
  return known.memo(header || '*/*');
}

function parseAccept(header: string): Accepted {
  const ranges = header
    .toLowerCase()
    .split(',')
    .map(parseRange)
    .filter(({ quality }) => quality > 0)
    .sort((one, other) => other.quality - one.quality);
  const find = (wanted: string): MediaRange | undefined =>
    ranges.find(({ type }) => type === wanted);

  const multipart = find('multipart/mixed');
  const isV02 = multipart?.parameters.includes('incrementalspec=v0.2');
  return {
    resultType: ranges.map(toResultType).find(Boolean) ?? (multipart && JSON_TYPE),
    deferFormat: multipart && (isV02 ? 'v0.2' : '2022'),
    takesEvents: find('text/event-stream') !== undefined,
    takesHtml: find('text/html') !== undefined,
  };
}

function parseRange(range: string): MediaRange {
  const [type = '', ...parameters] = range.replace(/[\s"]/g, '').split(';');
  const quality = parameters.find((parameter) => parameter.startsWith('q='))?.slice(2);
  return { type, parameters, quality: Number(quality ?? 1) };
}

function toResultType({ type }: MediaRange): Accepted['resultType'] {
  if (type === 'application/graphql-response+json') return GRAPHQL_RESPONSE_TYPE;
  return JSON_RANGES.has(type) ? JSON_TYPE : undefined;
}
