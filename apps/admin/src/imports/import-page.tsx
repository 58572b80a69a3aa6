import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Page } from '../layout/page.js';
import { useShop } from '../layout/use-shop.js';
import { DropZone } from './drop-zone.js';
import { ImportForm } from './import-form.js';
import { ImportState } from './import-state.js';
import { downloadCatalog } from './transfers.js';
import { useImport } from './use-import.js';

export function ImportPage(): ReactNode {
  const { handle } = useShop();
  const { current, outage, start } = useImport();
  const download = useMutation({
    mutationFn: () => downloadCatalog(`${handle}-catalog.csv`),
    networkMode: 'always',
  });
  const isRunning = current?.status === 'RUNNING';
  return (
    <Page
      title="Import"
      actions={
        <button
          aria-disabled={download.isPending}
          onClick={() => download.isPending || download.mutate()}
        >
          {download.isPending ? 'Exporting…' : 'Export the catalog'}
        </button>
      }
    >
      {download.error && (
        <p role="alert" className="alert">
          {download.error.message}
        </p>
      )}
      <DropZone
        isClosed={isRunning && !current.dryRun}
        onUploaded={(id) => start(id, true, null)}
      />
      {current && <ImportState {...{ current, outage }} />}
      {current && !isRunning && current.status !== 'IMPORTED' && (
        <ImportForm {...{ current, start }} />
      )}
    </Page>
  );
}
