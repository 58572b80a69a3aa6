import { fromKey, type Listener, toKey } from '@pannier/database';
import { refuse } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import type { GraphQLError } from 'graphql';
import type { Sql, Table } from '../sql.js';
import { selectSince, type Snapshot, watch } from './store.js';
import { Subscriber } from './subscriber.js';

/** The changes to the rows of one table, made by any replica, for this replica's subscribers. */
export interface Feed<Subject extends Snapshot> {
  /** Gives every version from now on that `wants` accepts. The caller has checked the access. */
  follow(subject: Subject, wants?: (snapshot: Subject) => boolean): Promise<Subscriber<Subject>>;
}

interface FeedOptions {
  sql: Sql;
  table: Table;
  listener: Listener;
}

const POLL_MS = 1000;

/**
 * A notification only marks a subject as changed; the events come from their table. So a gap in
 * the notifications is mended by marking every subject, and one statement serves all subscribers.
 */
export async function openFeed<Subject extends Snapshot>(
  app: FastifyInstance,
  { sql, table, listener }: FeedOptions,
): Promise<Feed<Subject>> {
  const subscribersByKey = new Map<string, Set<Subscriber<Subject>>>();
  const changedKeys = new Set<string>();
  let reading = false;
  let failing = false;

  function markChanged(keys: Iterable<string>): void {
    for (const key of keys) changedKeys.add(key);
    if (!reading) void readChanges();
  }

  async function readChanges(): Promise<void> {
    reading = true;
    try {
      while (changedKeys.size > 0) {
        const keys = [...changedKeys].filter((key) => subscribersByKey.has(key));
        changedKeys.clear();
        if (keys.length > 0) await deliver(keys);
      }
      failing = false;
    } catch (error) {
      if (!failing) app.log.warn({ err: error }, 'could not read events; trying until it works');
      failing = true;
    }
    reading = false;
  }

  async function deliver(keys: string[]): Promise<void> {
    // Copied, since whoever subscribes during the read may need older events than it brings.
    const audiences = new Map(keys.map((key) => [key, [...(subscribersByKey.get(key) ?? [])]]));
    const seen = Array.from(audiences, ([key, audience]) => ({
      key,
      version: audience.reduce((least, { version }) => Math.min(least, version), Infinity),
    }));

    const removedKeys = new Set(keys);
    for (const snapshot of await selectSince<Subject>(sql, table, seen)) {
      const key = toKey(snapshot.shopId, snapshot.id);
      removedKeys.delete(key);
      audiences.get(key)?.forEach((subscriber) => subscriber.offer(snapshot));
    }
    for (const key of removedKeys) {
      audiences.get(key)?.forEach((subscriber) => subscriber.end(refuseRemoved(key)));
    }
  }

  const markAll = (): void => markChanged(subscribersByKey.keys());
  await listener.listen(`pannier_${table.name}`, {
    onMessage: (key) => markChanged([key]),
    catchUp: markAll,
  });
  const poll = setInterval(() => {
    if (failing || !listener.connected) markAll();
  }, POLL_MS);
  app.addHook('onClose', () => clearInterval(poll));

  return {
    async follow(subject, wants = () => true) {
      const key = toKey(subject.shopId, subject.id);
      const version = await watch(sql, table, subject);
      if (version === undefined) throw refuseRemoved(key);

      const subscribers = subscribersByKey.get(key) ?? new Set();
      const subscriber = new Subscriber<Subject>({
        version,
        wants,
        onEnd() {
          subscribers.delete(subscriber);
          if (subscribers.size === 0) subscribersByKey.delete(key);
        },
      });
      subscribersByKey.set(key, subscribers.add(subscriber));
      // The notification of the next version may have come and gone already.
      markChanged([key]);
      return subscriber;
    },
  };
}

function refuseRemoved(key: string): GraphQLError {
  const [, id] = fromKey(key);
  return refuse('NOT_FOUND', `The subject of this subscription, "${id}", was removed.`);
}
