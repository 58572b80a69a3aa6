import { deepStrictEqual } from 'node:assert';
import { type BenchDatabase, countStatements } from '../database.js';
import { applyLoad, collectAnswers, type Load, type LoadOptions } from '../load.js';
import { readMemory, type Stack } from '../stack.js';
import type { Workload } from '../workloads.js';

export const CONNECTIONS = 50;
/** On two busy cores V8 needs about 15 seconds to optimise a stack, whichever it is. */
const WARM_UP_SAMPLES = 3;

export interface Schedule {
  rounds: number;
  /** The length of one sample. */
  seconds: number;
}

export interface Contestant {
  stack: Stack;
  database: BenchDatabase;
}

export interface Result {
  stack: Stack;
  /** Requests served in a second: the median of the rounds, and each round's. */
  rate: number;
  rates: number[];
  p50: number;
  p99: number;
  failures: number;
  statementsPerRequest: number;
  memory: number[];
}

export interface Sample extends Load {
  statements: number;
  memory: number[];
}

/** Throws unless every stack gives the first one's answers. */
export async function checkAnswers(workload: Workload, contestants: Contestant[]): Promise<void> {
  let expected: unknown;
  for (const { stack, database } of contestants) {
    const answers = await collectAnswers(stack.url, await workload.sample(database));
    expected ??= answers;
    deepStrictEqual(answers, expected, `${stack.name} gives other answers to "${workload.name}".`);
  }
}

/** After a round of warm-up the stacks alternate, so that a slow spell of the machine hits all. */
export async function sampleInRounds(
  workload: Workload,
  contestants: Contestant[],
  { rounds, ...load }: Schedule & LoadOptions,
): Promise<Result[]> {
  const warmUp = { ...load, seconds: load.seconds * WARM_UP_SAMPLES };
  for (const contestant of contestants) await takeSample(workload, contestant, warmUp);

  const records = contestants.map((contestant) => ({ contestant, samples: [] as Sample[] }));
  for (let round = 0; round < rounds; round++) {
    for (const { contestant, samples } of records)
      samples.push(await takeSample(workload, contestant, load));
  }
  return records.map(({ contestant, samples }) => summarise(contestant.stack, samples));
}

export async function takeSample(
  workload: Workload,
  { stack, database }: Contestant,
  options: LoadOptions,
): Promise<Sample> {
  const requests = await workload.begin(database, options.seconds);
  const before = await countStatements(database);
  const load = await applyLoad(stack.url, requests, options);
  if (load.firstFailure) console.error(`${stack.name} failed a request: ${load.firstFailure}`);
  return {
    ...load,
    statements: (await countStatements(database)) - before,
    memory: readMemory(stack),
  };
}

function summarise(stack: Stack, samples: Sample[]): Result {
  const latencies = samples.flatMap((sample) => sample.latencies);
  const rates = samples.map((sample) => sample.latencies.length / sample.seconds);
  const total = (key: 'failures' | 'statements'): number =>
    samples.reduce((sum, sample) => sum + sample[key], 0);
  return {
    stack,
    rate: quantile(rates, 0.5),
    rates,
    p50: quantile(latencies, 0.5),
    p99: quantile(latencies, 0.99),
    failures: total('failures'),
    statementsPerRequest: total('statements') / latencies.length,
    memory: samples.at(-1)?.memory ?? [],
  };
}

export function quantile(values: number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(values.length * share)] ?? NaN;
}
