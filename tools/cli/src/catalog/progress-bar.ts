import { type ImportStep, shareOfImport } from '@pannier/product/import';
import { Presets, SingleBar } from 'cli-progress';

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
    update: (step, share) => bar.update(shareOfImport(step, share) * 100, { step }),
    stop: () => bar.stop(),
  };
}
