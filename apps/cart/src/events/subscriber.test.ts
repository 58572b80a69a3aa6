import { expect, test, vi } from 'vitest';
import { MAX_BACKLOG } from './store.js';
import { Subscriber } from './subscriber.js';

function subscribeAfter(version) {
  const onEnd = vi.fn();
  const subscriber = new Subscriber({ version, wants: () => true, onEnd });
  const offer = (...versions) =>
    versions.forEach((version) => subscriber.offer({ id: 'cart', version }));
  const read = async () => (await subscriber.next()).value?.version;
  return { subscriber, onEnd, offer, read };
}

test('gives each later version once, however often it is offered', async () => {
  const { offer, read } = subscribeAfter(3);

  offer(2, 3, 4, 4, 5, 4, 5, 6);

  expect([await read(), await read(), await read()]).toEqual([4, 5, 6]);
});

test('gives what came before a missing version, and then fails', async () => {
  const { offer, read, onEnd } = subscribeAfter(0);

  offer(1, 3, 4);

  expect(await read()).toBe(1);
  await expect(read()).rejects.toMatchObject({ extensions: { code: 'SERVICE_UNAVAILABLE' } });
  expect(onEnd).toHaveBeenCalledOnce();
});

test('drops the backlog of a reader that falls too far behind', async () => {
  const { offer, read, onEnd } = subscribeAfter(0);

  offer(...Array.from({ length: MAX_BACKLOG }, (_, index) => index + 1));
  expect(onEnd).not.toHaveBeenCalled();
  offer(MAX_BACKLOG + 1);

  await expect(read()).rejects.toMatchObject({ extensions: { code: 'RATE_LIMITED' } });
  expect(onEnd).toHaveBeenCalledOnce();
});

test('can be ended while its reader waits', async () => {
  const { subscriber, onEnd } = subscribeAfter(0);
  const waiting = subscriber.next();

  await subscriber.return();

  expect(await waiting).toEqual({ done: true, value: undefined });
  expect(onEnd).toHaveBeenCalledOnce();
});
