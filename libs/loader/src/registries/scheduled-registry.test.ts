import { expect, onTestFinished, test, vi } from 'vitest';
import { DispatchPredicate, ScheduledDataLoaderRegistry } from '../index.js';
import { recordingLoader } from '../testing/recording-loader.js';
import { hasSettled, ManualTime } from '../testing/time.js';

const { always, never, dispatchIfDepthGreaterThan, dispatchIfLongerThan } = DispatchPredicate;

function setUp(options, ownPredicate) {
  const time = new ManualTime();
  const { loader, batches } = recordingLoader({ dispatch: 'manual', clock: time.clock });
  const registry = new ScheduledDataLoaderRegistry({ ...options, timers: time });
  return { time, loader, batches, registry: registry.register('a', loader, ownPredicate) };
}

test('false means ask again; true means dispatch and stop asking', async () => {
  const { time, loader, batches, registry } = setUp({ predicate: dispatchIfDepthGreaterThan(2) });
  void loader.loadMany([1, 2]);
  expect(registry.dispatchAllWithCount()).toBe(0);
  await time.advance(25);
  void loader.load(3);
  expect(batches).toEqual([]);

  await time.advance(5);
  expect(batches).toEqual([[1, 2, 3]]);
  expect(time.timerCount).toBe(0);
});

test("a loader's own predicate comes before the registry's, also after combine", () => {
  const { loader, registry } = setUp({ predicate: never }, always);
  void loader.load(1);
  expect(registry.combine(new ScheduledDataLoaderRegistry()).dispatchAllWithCount()).toBe(1);
});

test('dispatchAllImmediately asks no predicate', () => {
  const { loader, batches, registry } = setUp({ predicate: never });
  void loader.load(1);
  registry.dispatchAllImmediately();
  void loader.loadMany([2, 3]);
  expect(registry.dispatchAllWithCountImmediately()).toBe(2);
  expect(batches).toEqual([[1], [2, 3]]);
});

test.each([true, false])('chained loads finish only in ticker mode: %s', async (tickerMode) => {
  const { time, loader, registry } = setUp({ tickerMode });
  const chain = loader.load(1).then((value) => loader.load(value));
  registry.dispatchAll();
  await time.advance(10);
  expect(await hasSettled(chain)).toBe(tickerMode);
});

test('rescheduleNow starts the asking', async () => {
  const { time, loader, batches, registry } = setUp({ scheduleMs: 4 });
  void loader.load(1);
  registry.rescheduleNow();
  await time.advance(3);
  expect(batches).toEqual([]);
  await time.advance(1);
  expect(batches).toEqual([[1]]);
});

test('a loader has one timer, and none after close', async () => {
  const { time, loader, registry } = setUp({ predicate: never, tickerMode: true });
  registry.register('again', loader);
  registry.dispatchAll();
  registry.dispatchAll();
  registry.rescheduleNow();
  await time.advance(35);
  expect(time.timerCount).toBe(1);

  registry[Symbol.dispose]();
  registry.dispatchAll();
  registry.rescheduleNow();
  expect(time.timerCount).toBe(0);
});

test('a predicate that throws on a timer hangs no load', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementationOnce(() => {});
  onTestFinished(() => logged.mockRestore());
  const { time, loader, registry } = setUp({ predicate: () => JSON.parse('{') });
  const load = loader.load(1);
  registry.rescheduleNow();
  await time.advance(10);
  expect(await load).toBe('<1>');
  expect(logged).toHaveBeenCalledOnce();
});

test('predicates are strict, and combine', async () => {
  const { time, loader } = setUp();
  const ask = (predicate) => predicate('a', loader);
  void loader.loadMany([1, 2]);
  await time.advance(20);

  expect([1, 2].map(dispatchIfDepthGreaterThan).map(ask)).toEqual([true, false]);
  expect([19, 20].map(dispatchIfLongerThan).map(ask)).toEqual([true, false]);
  expect([always.and(never), never.or(always), never.negate()].map(ask)).toEqual([
    false,
    true,
    true,
  ]);
});

test('it tells its predicates, also that of a loader registered by its name', () => {
  const { registry } = setUp({ predicate: never });
  const { loader } = recordingLoader({ name: 'b' });
  expect(registry.register(loader, always).getKeys()).toEqual(['a', 'b']);
  expect(registry.getDispatchPredicate()).toBe(never);
  expect([...registry.getDataLoaderPredicates()]).toEqual([[loader, always]]);
});
