import type { ServiceProcess } from '@pannier/e2e';
import { eventually } from '@pannier/testing';

/** The NODE_OPTIONS of a process whose memory is to be read. */
export const PROBE_OPTIONS = `--expose-gc --import=${new URL('memory-probe.js', import.meta.url).href}`;

export interface Memory {
  /** Bytes of the heap and of buffers that survive a full collection. */
  readonly live: number;
  readonly resident: number;
}

export async function readMemory({ process: { child, output } }: ServiceProcess): Promise<Memory> {
  const start = output.stdout.length;
  child.kill('SIGUSR2');
  const { heapUsed, external, rss } = await eventually(() => {
    const usage = /^memory (.+)\n/m.exec(output.stdout.slice(start))?.[1];
    if (usage === undefined) throw new Error('The gateway did not report its memory.');
    return JSON.parse(usage) as NodeJS.MemoryUsage;
  });
  return { live: heapUsed + external, resident: rss };
}
