import { once } from 'node:events';
import {
  createServer,
  type IncomingHttpHeaders,
  type IncomingMessage,
  request,
  type ServerResponse,
} from 'node:http';
import { connect } from 'node:net';
import type { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { listenOnLoopback } from './ports.js';

export interface ProxiedRequest {
  readonly method: string;
  /** The path and the query string. */
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: string;
  /** "abandoned" means that the connection closed before the reply was through. */
  state: 'open' | 'answered' | 'abandoned';
}

/** `drop-reply` lets the target do the work, and then breaks the connection instead of answering. */
export type ProxyVerdict = 'pass' | 'drop-request' | 'drop-reply';

type Rule = (request: ProxiedRequest) => ProxyVerdict | void | Promise<ProxyVerdict | void>;

export interface HttpProxy {
  readonly url: string;
  /** Every request so far but WebSocket upgrades. Set its length to zero to start a new count. */
  readonly requests: ProxiedRequest[];
  /** How many WebSocket connections are open. */
  readonly openUpgrades: number;
  /** The origin that requests go to. */
  target: string;
  /** Asked before each request is forwarded. It may take its time, which delays the request. */
  onRequest: Rule | undefined;
  /** Awaited after the target has answered, before the reply goes on. Without it, replies stream. */
  onReply: ((request: ProxiedRequest) => void | Promise<void>) | undefined;
  /** The names of reply headers that it takes out. */
  hiddenHeaders: readonly string[];
  /** Breaks every connection, idle and upgraded ones too. */
  closeConnections(): void;
  close(): Promise<void>;
}

/** Stands in front of an HTTP service on loopback to record, delay and drop its traffic. */
export async function startProxy(target: string): Promise<HttpProxy> {
  const upgrades = new Set<Duplex>();
  const server = createServer(
    { keepAliveTimeout: 72_000, maxHeaderSize: 1 << 20 },
    (incoming, response) => {
      relay(proxy, incoming, response).catch(() => response.destroy());
    },
  );
  server.on('upgrade', (incoming, socket) => {
    upgrades.add(socket);
    socket.on('close', () => upgrades.delete(socket));
    tunnel(proxy.target, incoming, socket);
  });

  const proxy: HttpProxy = {
    url: `http://127.0.0.1:${await listenOnLoopback(server)}`,
    requests: [],
    get openUpgrades() {
      return upgrades.size;
    },
    target,
    onRequest: undefined,
    onReply: undefined,
    hiddenHeaders: [],
    closeConnections() {
      server.closeAllConnections();
      for (const socket of upgrades) socket.destroy();
    },
    async close() {
      server.close();
      proxy.closeConnections();
      await once(server, 'close');
    },
  };
  return proxy;
}

async function relay(
  proxy: HttpProxy,
  incoming: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { method = 'GET', url = '/', headers } = incoming;
  const body = await buffer(incoming);
  const record: ProxiedRequest = { method, url, headers, body: body.toString(), state: 'open' };
  proxy.requests.push(record);
  response.on('close', () => (record.state = response.writableFinished ? 'answered' : 'abandoned'));

  const verdict = await proxy.onRequest?.(record);
  if (verdict === 'drop-request') return void response.destroy();

  const outgoing = request(proxy.target + url, { method, headers });
  outgoing.on('error', () => response.destroy());
  const [reply] = (await once(outgoing.end(body), 'response')) as [IncomingMessage];
  for (const name of proxy.hiddenHeaders) delete reply.headers[name];
  if (proxy.onReply === undefined && verdict !== 'drop-reply') {
    return pipeline(reply, response.writeHead(reply.statusCode ?? 502, reply.headers));
  }
  const replyBody = await buffer(reply);
  await proxy.onReply?.(record);
  if (verdict === 'drop-reply') return void response.destroy();
  response.writeHead(reply.statusCode ?? 502, reply.headers).end(replyBody);
}

function tunnel(target: string, { url = '/', headers }: IncomingMessage, client: Duplex): void {
  const { hostname, port } = new URL(target);
  const upstream = connect(Number(port), hostname);
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${String(value)}\r\n`);
  upstream.write(`GET ${url} HTTP/1.1\r\n${lines.join('')}\r\n`);
  client.pipe(upstream).pipe(client);
  client.on('error', () => upstream.destroy()).on('close', () => upstream.destroy());
  upstream.on('error', () => client.destroy());
}
