import { useEffect, useState } from 'react';
import { found } from '../api/api-error.js';
import { request } from '../api/request.js';
import { useApi } from '../api/use-api.js';
import {
  ImportDocument,
  type ImportOptionsInput,
  LatestImportDocument,
  StartImportDocument,
  type WholeImportFragment as Import,
} from '../generated/operations.js';

export type { Import };
export type Start = (
  id: string,
  dryRun: boolean,
  options: ImportOptionsInput | null,
) => Promise<void>;

const POLL_MS = 700;

interface FollowedImport {
  current: Import | null;
  /** Why its progress is not known just now. */
  outage: string | undefined;
  start: Start;
}

/** The shop's latest import when the page opened, and then the one that this page started. */
export function useImport(): FollowedImport {
  const { latestImport } = useApi(LatestImportDocument, {});
  const [state, setState] = useState<{ current: Import | null; outage?: string }>({
    current: latestImport,
  });

  useEffect(() => {
    const { current } = state;
    if (current?.status !== 'RUNNING') return;
    let isWanted = true;
    const timer = setTimeout(() => {
      void request(ImportDocument, { id: current.id })
        .then(
          (answer) => ({ current: answer.import }),
          (error: Error) => ({ current, outage: error.message }),
        )
        .then((next) => isWanted && setState(next));
    }, POLL_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [state]);

  return {
    current: state.current,
    outage: state.outage,
    async start(id, dryRun, options) {
      const { startImport } = await request(StartImportDocument, { id, dryRun, options });
      setState({ current: found(startImport) });
    },
  };
}
