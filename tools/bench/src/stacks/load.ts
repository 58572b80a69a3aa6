import { Client } from 'undici';
import type { BenchRequest } from './requests.js';
import type { Requests } from './workloads.js';

export interface LoadOptions {
  connections: number;
  seconds: number;
}

export interface Load {
  seconds: number;
  /** One for each request that was served, in milliseconds. */
  latencies: number[];
  failures: number;
  firstFailure?: string;
}

interface Answer {
  status: number;
  body: Buffer;
}

/** Keeps one request in flight on each connection until the time is up. */
export async function applyLoad(
  url: string,
  nextRequest: Requests,
  { connections, seconds }: LoadOptions,
): Promise<Load> {
  const load: Load = { seconds, latencies: [], failures: 0 };
  const start = performance.now();
  const end = start + seconds * 1000;

  async function keepBusy(): Promise<void> {
    const client = new Client(url);
    while (performance.now() < end) {
      const request = nextRequest();
      const sentAt = performance.now();
      const answer = await send(client, request);
      if (isServed(answer)) {
        load.latencies.push(performance.now() - sentAt);
      } else {
        load.failures += 1;
        load.firstFailure ??= `${answer.status} ${answer.body.toString('utf8', 0, 300)}`;
      }
    }
    await client.close();
  }

  await Promise.all(Array.from({ length: connections }, keepBusy));
  return { ...load, seconds: (performance.now() - start) / 1000 };
}

/** Sends the requests one by one, and throws unless each is served. */
export async function collectAnswers(url: string, requests: BenchRequest[]): Promise<unknown[]> {
  const client = new Client(url);
  const answers: unknown[] = [];
  for (const request of requests) {
    const answer = await send(client, request);
    if (!isServed(answer)) throw new Error(`A request failed: ${answer.body.toString()}`);
    answers.push(JSON.parse(answer.body.toString()));
  }
  await client.close();
  return answers;
}

/** No workload selects a field that may rightly be null, so a null is a failure too. */
function isServed({ status, body }: Answer): boolean {
  return (
    status === 200 &&
    body.includes('"data"') &&
    !body.includes('"errors"') &&
    !body.includes(':null')
  );
}

/** The load shares the processor with what it measures, so it takes undici's cheapest way. */
function send(client: Client, { body, authorization, host, shop }: BenchRequest): Promise<Answer> {
  const headers = {
    'content-type': 'application/json',
    authorization,
    host,
    'x-pannier-shop': shop,
  };
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let status = 0;
    client.dispatch(
      { method: 'POST', path: '/graphql', headers, body },
      {
        onRequestStart() {},
        onResponseStart: (_controller, statusCode) => void (status = statusCode),
        onResponseData: (_controller, chunk) => void chunks.push(chunk),
        onResponseEnd: () => resolve({ status, body: join(chunks) }),
        onResponseError: (_controller, error) =>
          resolve({ status: 0, body: Buffer.from(String(error)) }),
      },
    );
  });
}

function join(chunks: Buffer[]): Buffer {
  return chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks);
}
