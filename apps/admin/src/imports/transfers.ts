import { ApiError, throwErrors } from '../api/api-error.js';
import { callerHeaders } from '../api/request.js';

/** The server's limit. A browser would send all of a larger file before it heard the refusal. */
export const MOST_MEGABYTES = 500;

/** Gives the import's id. `fetch` does not say how much it has sent. */
export async function uploadCatalog(
  file: File,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<string> {
  if (file.size > MOST_MEGABYTES * 2 ** 20) {
    throw new ApiError(`The file is larger than ${MOST_MEGABYTES} MB. Import it in parts.`);
  }
  const headers = await callerHeaders();
  signal.throwIfAborted();
  const call = new XMLHttpRequest();
  call.open('POST', `/_pannier/imports?${new URLSearchParams({ name: file.name })}`);
  for (const [name, value] of Object.entries(headers)) call.setRequestHeader(name, value);
  call.responseType = 'json';
  call.upload.onprogress = ({ loaded, total }) => onProgress(loaded / (total || 1));
  signal.addEventListener('abort', () => call.abort());
  await new Promise((resolve) => {
    call.onloadend = resolve;
    call.send(file);
  });
  throwErrors(call.response ?? {});
  if (call.status === 201) return (call.response as { id: string }).id;
  throw new ApiError('The file did not arrive. Check the connection, and try again.');
}

/** Saves the file only once all of it has come. */
export async function downloadCatalog(name: string): Promise<void> {
  function fail(): never {
    throw new ApiError('The export did not arrive whole, so nothing was saved. Try again.');
  }
  const response = await fetch('/_pannier/export', { headers: await callerHeaders() }).catch(fail);
  if (!response.ok) {
    throwErrors(await response.json().catch(fail));
    fail();
  }
  const href = URL.createObjectURL(await response.blob().catch(fail));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // A browser may ask where to save it first.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
}
