import { about } from '../options/mistakes.js';
import { aFunction, aLimit, optional } from '../options/rules.js';
import type { Instrumentation } from './instrumentation.js';

export interface NPlusOneReport {
  readonly loaderName: string | null;
  /** How many batches of one key the loader has sent. */
  readonly batchCount: number;
  /** The stack frame that made the last of those loads. */
  readonly callSite: string;
  readonly message: string;
}

export interface NPlusOneOptions {
  /** How many batches of one key are too many for a loader. Default: 5. */
  threshold?: number;
  /** Called once for each loader. Default: a warning on the console. */
  onDetected?: (report: NPlusOneReport) => void;
}

/** The ways into a loader, as stack traces show them. */
const LOAD_FRAME = /(^|[\s.])(load|loadMany|loadAll|tryLoad|tryLoadMany|loadEach)( \(| \[|@)/;

/** Reports a loader that keeps sending batches of one key, as an `await` in a loop makes it do. */
export function detectNPlusOne(options: NPlusOneOptions = {}): Instrumentation {
  const threshold = optional({}, 'threshold', options.threshold, aLimit) ?? 5;
  const onDetected = optional({}, 'onDetected', options.onDetected, aFunction) ?? warn;
  const suspects = new WeakMap<object, { batchCount: number; stack: string; isStale: boolean }>();

  return {
    beginLoad({ loader, isCacheHit }) {
      const suspect = suspects.get(loader) ?? { batchCount: 0, stack: '', isStale: true };
      suspects.set(loader, suspect);
      // Stack traces are costly, so one is taken for each batch and not for each load.
      if (isCacheHit || !suspect.isStale || suspect.batchCount >= threshold) return;
      suspect.stack = captureStack();
      suspect.isStale = false;
    },

    beginDispatch({ loader, keys }) {
      const suspect = suspects.get(loader);
      if (!suspect) return;
      suspect.isStale = true;
      if (keys.length > 1 || ++suspect.batchCount !== threshold) return;

      const callSite = findCallSite(suspect.stack);
      const message = about(loader, `${threshold} batches had one key each. See ${callSite}.`);
      onDetected({ loaderName: loader.name ?? null, batchCount: threshold, callSite, message });
    },
  };
}

function captureStack(): string {
  // V8 keeps ten frames unless told otherwise, and our own would use them up.
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', 30);
  const { stack = '' } = new Error();
  Reflect.set(Error, 'stackTraceLimit', limit);
  return stack;
}

/** The first frame outside the loader and its wrappers. */
function findCallSite(stack: string): string {
  const frames = stack.split('\n');
  const entry = frames.findIndex((frame) => LOAD_FRAME.test(frame));
  const caller = frames.find(
    (frame, index) => index > entry && !LOAD_FRAME.test(frame) && /:\d+/.test(frame),
  );
  return caller?.trim().replace(/^at /, '') ?? 'an unknown place';
}

function warn({ message }: NPlusOneReport): void {
  console.warn(message);
}
