import type { ImportStep } from '@pannier/product/import';
import { Presets, SingleBar } from 'cli-progress';

/** The percentage at which each step starts and ends, by the time that it usually takes. */
const SPANS: Record<ImportStep, [start: number, end: number]> = {
  reading: [0, 30],
  checking: [30, 70],
  writing: [70, 100],
};

export interface ProgressBar {
  update: (step: ImportStep, share: number) => void;
  stop: () => void;
}

/** Draws only on a terminal, and leaves no trace there. */
export function startProgressBar(stream: NodeJS.WritableStream): ProgressBar {
  const bar = new SingleBar(
    // `linewrap: true` leaves the terminal's settings alone, so Ctrl-C has none to restore.
    { stream, format: '{bar} {percentage}% {step}', clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  bar.start(100, 0, { step: 'reading' });
  return {
    update(step, share) {
      const [start, end] = SPANS[step];
      bar.update(start + share * (end - start), { step });
    },
    stop: () => bar.stop(),
  };
}
