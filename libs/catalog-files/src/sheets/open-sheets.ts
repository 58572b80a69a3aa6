import { open, stat } from 'node:fs/promises';
import { ImportError } from '../import-error.js';
import type { Message } from '../message.js';
import { bounds } from '../rules/bounds.js';
import { openTextSheets } from './csv.js';
import { detectEncoding } from './encoding.js';
import type { Sheet } from './sheet.js';
import { openWorkbook } from './xlsx/workbook.js';

const OPENING_BYTES = 4096;

const ZIP_SIGNATURE = 'PK\x03\x04';
const UNREADABLE_KINDS = [
  { signature: '\xd0\xcf\x11\xe0', kind: 'an .xls workbook, or one with a password' },
  { signature: '\x1f\x8b', kind: 'a gzip archive' },
  { signature: '%PDF', kind: 'a PDF document' },
];

export interface OpenedFile {
  readonly sheets: readonly Sheet[];
  /** Set when the encoding was a guess, which the owner should check. */
  readonly warning?: Message | undefined;
}

/** Tells a workbook from text by content: an extension is often wrong. */
export async function openSheets(path: string, requestedEncoding?: string): Promise<OpenedFile> {
  const size = await checkSize(path);
  const opening = await readOpening(path);
  const start = opening.toString('latin1');
  if (start.startsWith(ZIP_SIGNATURE)) {
    return { sheets: await openWorkbook(path) };
  }
  const unreadable = UNREADABLE_KINDS.find(({ signature }) => start.startsWith(signature));
  if (unreadable) {
    throw new ImportError(`The file is ${unreadable.kind}. Save it as CSV or as a plain .xlsx.`);
  }
  const { encoding, warning } = await detectEncoding(path, opening, requestedEncoding);
  return { sheets: openTextSheets({ path, size, encoding }), warning };
}

async function checkSize(path: string): Promise<number> {
  const stats = await stat(path).catch(refuseUnreadable(path));
  if (!stats.isFile()) {
    throw new ImportError(`"${path}" is a folder or a pipe. Name a CSV or .xlsx file.`);
  }
  if (stats.size === 0) {
    throw new ImportError('The file is empty.');
  }
  if (stats.size > bounds.fileMegabytes * 2 ** 20) {
    throw new ImportError(
      `The file is larger than the limit of ${bounds.fileMegabytes} MB. Import it in parts.`,
    );
  }
  return stats.size;
}

async function readOpening(path: string): Promise<Buffer> {
  const file = await open(path).catch(refuseUnreadable(path));
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(OPENING_BYTES));
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

function refuseUnreadable(path: string): (cause: NodeJS.ErrnoException) => never {
  return (cause) => {
    const reason = cause.code === 'ENOENT' ? 'does not exist' : `cannot be read (${cause.code})`;
    throw new ImportError(`The file "${path}" ${reason}.`, { cause });
  };
}
