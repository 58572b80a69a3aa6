import assert from 'node:assert/strict';
import type { PannierProcess } from '../../harness/index.js';

/** Searches what the services print for text that must stay private, and keeps none of the rest. */
export class LogWatch {
  lineCount = 0;
  readonly #forbidden: string[] = [];
  readonly #processes = new Set<PannierProcess>();

  forbid(...texts: string[]): void {
    this.#forbidden.push(...texts);
  }

  follow(service: PannierProcess): void {
    this.#processes.add(service);
  }

  /** Throws for a leak among the lines that have come since the last check. */
  check(): void {
    for (const { output } of this.#processes) {
      for (const stream of ['stdout', 'stderr'] as const) {
        const lines = output[stream].split('\n');
        for (const line of lines) {
          const leaked = this.#forbidden.find((text) => line.includes(text));
          assert.ok(!leaked, `"${leaked}" is in a log: ${line}`);
        }
        output[stream] = lines.pop() ?? '';
        this.lineCount += lines.length;
      }
    }
  }
}
