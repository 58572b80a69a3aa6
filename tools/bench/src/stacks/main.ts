import { availableParallelism, cpus } from 'node:os';
import { Argument, Command, InvalidArgumentError } from 'commander';
import { createShopDatabase, startDatabaseServer } from './database.js';
import { compareLatency, compareThroughput } from './measures/compare.js';
import type { Contestant, Schedule } from './measures/samples.js';
import { compareSizes } from './measures/scale.js';
import { compareShops } from './measures/shops.js';
import { soak } from './measures/soak.js';
import { timeUpgrade } from './measures/upgrade.js';
import { mixed, MIXED_SIZE } from './mixed-workload.js';
import type { ShopSize } from './shop-data.js';
import { startPannier } from './start-pannier.js';
import { startPeers } from './start-peers.js';
import { Teardown } from './teardown.js';
import { type Workload, workloads as oneShopWorkloads } from './workloads.js';

const SMALL = { products: 10_000, carts: 10_000 };
const LARGE = { products: 100_000, carts: 100_000 };

const command = new Command('npm run bench --')
  .description(
    'Measures Pannier beside a default Apollo set-up, Hive Gateway and a hand-written route.',
  )
  .addArgument(
    new Argument('[measures...]')
      .choices(['throughput', 'latency', 'scale', 'shops', 'soak', 'upgrade'])
      .default(['throughput', 'latency']),
  )
  .option('--seconds <number>', 'the length of a sample', readCount, 5)
  .option('--rounds <number>', 'the samples of each stack, after it has warmed up', readCount, 3)
  .option('--shops <number>', 'how many shops `shops` has', readCount, 100_000)
  .option('--workload <text>', 'only the workloads with this in their name', '')
  .option('--pair', 'only the default Apollo set-up and Pannier')
  .parse();

const measures = command.processedArgs[0] as string[];
const { workload, shops, pair, ...schedule } = command.opts<
  Schedule & { workload: string; shops: number; pair?: true }
>();
const workloads = [...oneShopWorkloads, mixed].filter(({ name }) =>
  name.toLowerCase().includes(workload.toLowerCase()),
);
if (workloads.length === 0) command.error(`No workload has "${workload}" in its name.`);
const isCompared = measures.includes('throughput') || measures.includes('latency');

const teardown = new Teardown();
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => void teardown.run().finally(() => process.exit(1)));
}

try {
  console.log(`Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0]?.model}`);
  await measure(await startDatabaseServer(teardown));
} finally {
  await teardown.run();
}

async function measure(serverUrl: string): Promise<void> {
  if (measures.includes('shops')) await compareShops(serverUrl, shops, schedule, teardown);
  if (measures.includes('upgrade')) await timeUpgrade(serverUrl);
  if (measures.every((name) => name === 'shops' || name === 'upgrade')) return;

  const single = workloads.filter((one) => one !== mixed);
  if (single.length > 0) await measureOneShop(serverUrl, single, teardown.nested());
  if (workloads.includes(mixed) && isCompared) {
    await compareStacks(await startShop(serverUrl, MIXED_SIZE, teardown), [mixed], teardown);
  }
}

async function measureOneShop(
  serverUrl: string,
  single: Workload[],
  stacks: Teardown,
): Promise<void> {
  const [cached, uncached] = await startShop(serverUrl, SMALL, stacks);
  if (measures.includes('scale')) {
    const [largeCached, largeUncached] = await startShop(serverUrl, LARGE, stacks);
    await compareSizes(
      [
        [cached, largeCached],
        [uncached, largeUncached],
      ],
      schedule,
    );
  }
  if (isCompared) await compareStacks([cached, uncached], single, stacks);
  if (measures.includes('soak')) await soak(cached, single);
  await stacks.run();
}

async function compareStacks(
  [{ database, stack: cached }, { stack: uncached }]: [Contestant, Contestant],
  chosen: Workload[],
  peers: Teardown,
): Promise<void> {
  const { apollo, hive, limit } = await startPeers(database, cached, peers);
  const stacks = pair ? [apollo, cached] : [apollo, hive, uncached, cached, limit];
  const comparison = { ...schedule, database, stacks, workloads: chosen };
  if (measures.includes('throughput')) await compareThroughput(comparison);
  if (measures.includes('latency')) await compareLatency(comparison);
}

/** Pannier twice on one new database: with its value cache, and without. */
async function startShop(
  serverUrl: string,
  size: ShopSize,
  stacks: Teardown,
): Promise<[Contestant, Contestant]> {
  const database = await createShopDatabase(serverUrl, size, stacks);
  return [
    { database, stack: await startPannier(database, { valueCache: true }, stacks) },
    { database, stack: await startPannier(database, { valueCache: false }, stacks) },
  ];
}

function readCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text))
    throw new InvalidArgumentError('It should be a whole number above 0.');
  return Number(text);
}
