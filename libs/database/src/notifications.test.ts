import { createTestDatabase, eventually, startTcpProxy } from '@pannier/testing';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { createListener, notify, openDatabase } from './index.js';

let server, database;
beforeAll(async () => {
  server = await createTestDatabase();
  database = await openDatabase({ url: server.url, schema: 'shop' });
});
afterAll(async () => {
  await database.close();
  await server.drop();
});

async function listen() {
  const proxy = await startTcpProxy(Number(new URL(server.url).port));
  const listener = await createListener({
    url: proxy.reroute(server.url),
    heartbeatMs: 50,
    silenceMs: 1000,
  });
  onTestFinished(() => listener.close().then(proxy.close));
  const heard = [];
  await listener.listen('Toys', {
    onMessage: (payload) => heard.push(payload),
    catchUp: () => void heard.push('(gap)'),
  });
  expect(heard.splice(0)).toEqual(['(gap)']);
  return { proxy, listener, heard };
}

it('delivers what was committed on its channel, in order', async () => {
  const { heard } = await listen();
  await notify(database.sql, 'Toys', 'first');
  await notify(database.sql, 'boxes', 'elsewhere');
  const undone = database.sql.transaction().execute(async (transaction) => {
    await notify(transaction, 'Toys', 'undone');
    throw new Error('Roll back.');
  });
  await expect(undone).rejects.toThrow('Roll back.');
  await notify(database.sql, 'Toys', 'second');
  await eventually(() => expect(heard).toEqual(['first', 'second']));
});

it.each(['cut', 'freeze'])('reports a gap and listens again after a %s', async (fault) => {
  const { proxy, listener, heard } = await listen();
  proxy[fault]();
  await eventually(() => expect(listener.connected).toBe(false));
  proxy.restore();
  await eventually(() => expect(heard).toEqual(['(gap)']));
  await notify(database.sql, 'Toys', 'back');
  await eventually(() => expect([listener.connected, heard]).toEqual([true, ['(gap)', 'back']]));
});
