import { type DragEvent, type ReactNode, useEffect, useId, useState } from 'react';
import { LeaveGuard } from '../forms/leave-guard.js';
import { MOST_MEGABYTES, uploadCatalog } from './transfers.js';

interface DropZoneProps {
  isClosed: boolean;
  onUploaded: (id: string) => Promise<void>;
}

/** Takes a file, dropped or chosen, and uploads it. A second one takes the place of the first. */
export function DropZone({ isClosed, onUploaded }: DropZoneProps): ReactNode {
  const [upload, setUpload] = useState<{ name: string; stop: AbortController }>();
  const [share, setShare] = useState(0);
  const [failure, setFailure] = useState('');
  const [isOver, setOver] = useState(false);
  const id = useId();
  useEffect(() => () => upload?.stop.abort(), [upload]);

  async function take([file, another]: File[]): Promise<void> {
    if (!file || isClosed) return;
    setFailure(another ? 'Drop one file at a time.' : '');
    if (another) return;
    const stop = new AbortController();
    setUpload({ name: file.name, stop });
    setShare(0);
    try {
      await onUploaded(await uploadCatalog(file, stop.signal, setShare));
    } catch (error) {
      if (!stop.signal.aborted) setFailure((error as Error).message);
    }
    if (!stop.signal.aborted) setUpload(undefined);
  }

  function hover(event: DragEvent, isInside: boolean): void {
    event.preventDefault();
    setOver(isInside && !isClosed);
  }

  return (
    <div
      className="card drop-zone"
      data-over={isOver}
      onDragOver={(event) => hover(event, true)}
      onDragLeave={(event) => hover(event, false)}
      onDrop={(event) => {
        hover(event, false);
        void take([...event.dataTransfer.files]);
      }}
    >
      <div className="row">
        <input
          id={id}
          type="file"
          className="visually-hidden"
          disabled={isClosed}
          aria-describedby={`${id}-hint`}
          onChange={({ target }) => {
            void take([...(target.files ?? [])]);
            // So that the same file can be chosen again, once it is mended.
            target.value = '';
          }}
        />
        <label htmlFor={id} className="button">
          Choose a file
        </label>
        or drop it here
      </div>
      <p id={`${id}-hint`} className="muted">
        A CSV or .xlsx file of up to {MOST_MEGABYTES} MB: an export of Shopify, WooCommerce, Wix or
        another platform, a sheet with titles and prices, or new prices and stock by SKU code. It is
        checked first, and nothing changes until you confirm.
      </p>
      {upload && (
        <div className="row">
          <label className="meter">
            Uploading {upload.name}
            <progress value={share} />
          </label>
          <button onClick={() => setUpload(undefined)}>Cancel</button>
          <LeaveGuard />
        </div>
      )}
      {failure && (
        <p role="alert" className="alert">
          {failure}
        </p>
      )}
    </div>
  );
}
