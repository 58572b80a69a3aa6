import { setTimeout as sleep } from 'node:timers/promises';
import { type Kysely, sql } from 'kysely';
import pg from 'pg';
import { endConnection, findConnectionConfig, queryWithin } from './connection.js';
import { unreachable } from './setup-error.js';

/** Inside a transaction, it is delivered on commit and in commit order. At most 7,999 bytes. */
export async function notify<Tables>(
  database: Kysely<Tables>,
  channel: string,
  payload: string,
): Promise<void> {
  await sql`select pg_notify(${channel}, ${payload})`.execute(database);
}

export interface ListenerOptions {
  url: string;
  /** How often the connection is tested. */
  heartbeatMs?: number;
  /** A connection that leaves a test unanswered for this long is replaced. */
  silenceMs?: number;
  retryMs?: number;
  /** Hears why the connection was lost. */
  onError?: (error: unknown) => void;
}

export interface ChannelHandlers {
  onMessage(payload: string): void;
  /**
   * Called whenever listening begins, since whatever was sent before was missed. After a lost
   * connection, it is called until it succeeds.
   */
  catchUp?(): void | Promise<void>;
}

export interface Listener {
  /**
   * True only while all that was sent over three heartbeats ago (under a second by default) has
   * been delivered or reported as a gap. While it is false, trust nothing that relies on messages.
   */
  readonly connected: boolean;
  /** Once it resolves, no notification is missed without a call of `catchUp`. */
  listen(channel: string, handlers: ChannelHandlers): Promise<void>;
  close(): Promise<void>;
}

/** One connection for `LISTEN` that notices when it goes deaf, and connects again until closed. */
export async function createListener({
  url,
  heartbeatMs = 300,
  silenceMs = 3000,
  retryMs = 100,
  onError,
}: ListenerOptions): Promise<Listener> {
  const config = { ...(await findConnectionConfig(url)), application_name: 'pannier listener' };
  const subscriptions: { channel: string; handlers: ChannelHandlers }[] = [];
  const closing = new AbortController();
  let current: pg.Client | undefined;
  let upToDateAt = 0;

  async function connect(): Promise<pg.Client> {
    const client = new pg.Client(config);
    client.on('error', () => {
      // The heartbeat finds and reports the loss. Until then, nobody should rely on us.
      if (current === client) current = undefined;
    });
    client.on('notification', ({ channel, payload = '' }) => {
      for (const subscription of subscriptions) {
        if (subscription.channel === channel) subscription.handlers.onMessage(payload);
      }
    });
    try {
      await client.connect();
      for (const { channel } of subscriptions) await listenOn(client, channel);
    } catch (error) {
      endConnection(client);
      throw error;
    }
    return client;
  }

  async function listenOn(client: pg.Client, channel: string): Promise<void> {
    await queryWithin(client, silenceMs, `listen ${pg.escapeIdentifier(channel)}`);
  }

  async function watch(client: pg.Client): Promise<void> {
    current = client;
    upToDateAt = performance.now();
    try {
      for (;;) {
        await sleep(heartbeatMs, undefined, closing);
        const askedAt = performance.now();
        await queryWithin(client, silenceMs, 'select 1');
        upToDateAt = askedAt;
      }
    } catch (error) {
      if (!closing.signal.aborted) onError?.(error);
    } finally {
      current = undefined;
      endConnection(client);
    }
  }

  async function catchUp(handlers: ChannelHandlers, client: pg.Client): Promise<void> {
    while (current === client && !closing.signal.aborted) {
      try {
        return await handlers.catchUp?.();
      } catch (error) {
        onError?.(error);
        await sleep(heartbeatMs);
      }
    }
  }

  async function keepListening(first: pg.Client): Promise<void> {
    await watch(first);
    while (!closing.signal.aborted) {
      const client = await connect().catch(() => sleep(retryMs));
      if (!client) continue;
      const watching = watch(client);
      for (const { handlers } of subscriptions) void catchUp(handlers, client);
      await watching;
    }
  }

  const running = keepListening(
    await connect().catch((error: unknown) => {
      throw unreachable(url, error);
    }),
  );

  return {
    get connected() {
      return current !== undefined && performance.now() - upToDateAt < 3 * heartbeatMs;
    },
    async listen(channel, handlers) {
      subscriptions.push({ channel, handlers });
      // If this fails the connection is lost, and the next one listens and reports the gap.
      if (current) await listenOn(current, channel).catch(onError ?? (() => {}));
      await handlers.catchUp?.();
    },
    async close() {
      closing.abort();
      await running;
    },
  };
}
