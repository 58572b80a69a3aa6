import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { Teardown } from '../stacks/teardown.js';
import { figure, printTable } from '../table.js';
import { Audience, type Delivery } from './audience.js';
import { type Memory, readMemory } from './gateway-memory.js';
import { type Stack, startStack } from './start-stack.js';

interface Scenario {
  readonly name: string;
  readonly subscribedIds: readonly string[];
  readonly changedIds: readonly string[];
}

interface Measurement {
  readonly deliveries: readonly Delivery[];
  readonly memory: Readonly<Record<'before' | 'open' | 'after', Memory>>;
}

const { values } = parseArgs({ options: { subscribers: { type: 'string', default: '2000' } } });
const subscriberCount = Number(values.subscribers);
if (!Number.isInteger(subscriberCount) || subscriberCount < 1) {
  throw new Error('--subscribers should be a whole number above 0.');
}

const teardown = new Teardown();
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => void teardown.run().finally(() => process.exit(1)));
}

try {
  console.log(`Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0]?.model}`);
  const stack = await startStack(teardown);
  const ids = await createCarts(stack);
  const sameId = ids.map(() => ids[0] ?? '');
  const scenarios: Scenario[] = [
    { name: 'A cart each', subscribedIds: ids, changedIds: ids.slice(0, 500) },
    { name: 'All on one cart', subscribedIds: sameId, changedIds: sameId.slice(0, 20) },
  ];

  // So that compiled code and filled caches do not count as the memory of subscribers.
  await measure(stack, {
    name: 'Warm-up',
    subscribedIds: ids.slice(0, 100),
    changedIds: ids.slice(0, 100),
  });
  const rows = [];
  for (const scenario of scenarios) rows.push({ ...scenario, ...(await measure(stack, scenario)) });

  const title = `${figure(subscriberCount)} subscriptions`;
  printTable(`${title}: milliseconds until delivery`, rows.map(describeDeliveries));
  printTable(`${title}: the gateway's memory`, rows.map(describeMemory));
} finally {
  await teardown.run();
}

async function createCarts({ cart }: Stack): Promise<string[]> {
  const ids: string[] = [];
  while (ids.length < subscriberCount) {
    const data = await cart.data<{ createCart: { id: string } }>('mutation { createCart { id } }');
    ids.push(data.createCart.id);
  }
  return ids;
}

async function measure(
  stack: Stack,
  { subscribedIds, changedIds }: Scenario,
): Promise<Measurement> {
  const before = await readMemory(stack.gateway);
  const audience = new Audience(stack, subscribedIds);
  await audience.open();
  const deliveries: Delivery[] = [];
  for (const id of changedIds) deliveries.push(...(await audience.change(id)));
  const open = await readMemory(stack.gateway);
  await audience.close();
  return { deliveries, memory: { before, open, after: await readMemory(stack.gateway) } };
}

function describeDeliveries({ name, deliveries }: Scenario & Measurement): Record<string, string> {
  function percentile(start: keyof Delivery, rank: number): string {
    const times = deliveries.map((delivery) => delivery[start]).sort((one, other) => one - other);
    return figure(times[Math.floor(times.length * rank)] ?? NaN, 1);
  }
  return {
    Subscribers: name,
    Events: figure(deliveries.length),
    'From commit, p50': percentile('sinceCommit', 0.5),
    'From commit, p99': percentile('sinceCommit', 0.99),
    'From request, p50': percentile('sinceRequest', 0.5),
    'From request, p99': percentile('sinceRequest', 0.99),
  };
}

function describeMemory({ name, memory }: Scenario & Measurement): Record<string, string> {
  const { before, open, after } = memory;
  const each = (kind: keyof Memory): string =>
    figure((open[kind] - before[kind]) / subscriberCount / 1e3, 1);
  return {
    Subscribers: name,
    'Live kB each': each('live'),
    'Resident kB each': each('resident'),
    'Live MB before': figure(before.live / 1e6, 1),
    'Live MB open': figure(open.live / 1e6, 1),
    'Live MB after': figure(after.live / 1e6, 1),
  };
}
