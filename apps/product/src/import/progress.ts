export type ImportStep = 'reading' | 'checking' | 'writing';

/** Where each step starts and ends, by the time that it usually takes. */
const SPANS: Record<ImportStep, [start: number, end: number]> = {
  reading: [0, 0.3],
  checking: [0.3, 0.7],
  writing: [0.7, 1],
};

/** How much of the whole is done, from 0 to 1, when `share` of a step is. */
export function shareOfImport(step: ImportStep, share: number, dryRun = false): number {
  const [start, end] = SPANS[step];
  return (start + share * (end - start)) / (dryRun ? SPANS.checking[1] : 1);
}
