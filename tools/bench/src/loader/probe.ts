// One measurement of one library, in a process of its own. It prints its result as JSON.
import { importLibrary, type Library, type LoaderClass } from './libraries.js';
import { double, range, type WorkloadName, WORKLOADS } from './workloads.js';

export type Task =
  { readonly workload: WorkloadName; readonly durationMs: number } | { readonly keyCount: number };

export interface Rate {
  readonly runsPerSecond: number;
}

export interface Footprint {
  readonly milliseconds: number;
  readonly bytes: number;
}

/** CPU time, so that other work on the machine does not count. It includes garbage collection. */
function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function measureRate(run: () => Promise<unknown>, durationMs: number): Promise<Rate> {
  const start = cpuMs();
  let runs = 0;
  while (cpuMs() - start < durationMs) {
    for (const end = runs + 100; runs < end; runs++) await run();
  }
  return { runsPerSecond: (runs * 1000) / (cpuMs() - start) };
}

function liveBytes(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

async function measureFootprint(Loader: LoaderClass, keyCount: number): Promise<Footprint> {
  const keys = range(keyCount);
  const before = liveBytes();
  const start = cpuMs();
  const loader = new Loader(double);
  await Promise.all(keys.map((key) => loader.load(key)));
  const footprint = { milliseconds: cpuMs() - start, bytes: liveBytes() - before };
  loader.clearAll();
  return footprint;
}

async function measure(Loader: LoaderClass, task: Task): Promise<Rate | Footprint> {
  if ('keyCount' in task) {
    await measureFootprint(Loader, 20_000);
    return measureFootprint(Loader, task.keyCount);
  }
  const run = (): Promise<unknown> => WORKLOADS[task.workload](Loader);
  await measureRate(run, task.durationMs / 2);
  return measureRate(run, task.durationMs);
}

const [library, task] = JSON.parse(process.argv[2] ?? '') as [Library, Task];
console.log(JSON.stringify(await measure(await importLibrary(library), task)));
