import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { listenOnLoopback } from '@pannier/testing';
import { Webhook } from 'standardwebhooks';

export interface Delivery {
  readonly type: string;
  readonly shop: string;
  readonly number: number;
  readonly refund: { id: string; amount: number } | undefined;
}

interface Body {
  type: string;
  data: Omit<Delivery, 'type'> & { id: string };
}

export interface Receiver {
  /** Each shop posts to its handle under this. */
  readonly url: string;
  readonly secretsByShop: Map<string, string>;
  /** Only those that it answered with 200. */
  readonly deliveriesByOrderId: Map<string, Delivery[]>;
  /** Why it could not verify a delivery, each time. */
  readonly rejections: string[];
  onDelivery: (() => 'fail' | 'hang-up') | undefined;
  close(): Promise<void>;
}

/** The other end of all shops' webhooks. */
export async function startReceiver(): Promise<Receiver> {
  const server = createServer({ keepAliveTimeout: 72_000 }, (request, response) => {
    const verdict = receiver.onDelivery?.();
    if (verdict === 'hang-up') response.destroy();
    else if (verdict === 'fail') response.writeHead(500).end();
    else {
      text(request).then(
        (body) => response.writeHead(accept(receiver, request, body)).end(),
        () => response.destroy(),
      );
    }
  });
  const receiver: Receiver = {
    url: `http://127.0.0.1:${await listenOnLoopback(server)}`,
    secretsByShop: new Map(),
    deliveriesByOrderId: new Map(),
    rejections: [],
    onDelivery: undefined,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
  return receiver;
}

/** Gives the status of the answer. */
function accept(receiver: Receiver, { url = '', headers }: IncomingMessage, body: string): number {
  try {
    const webhook = new Webhook(receiver.secretsByShop.get(url.slice(1)) ?? '');
    const { type, data } = webhook.verify(body, headers as Record<string, string>) as Body;
    const { id, shop, number, refund } = data;
    const earlier = receiver.deliveriesByOrderId.get(id) ?? [];
    receiver.deliveriesByOrderId.set(id, [...earlier, { type, shop, number, refund }]);
    return 200;
  } catch (error) {
    receiver.rejections.push(String(error));
    return 400;
  }
}
