import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { exportCatalog, type ExportSummary } from '@pannier/product/export';
import { counted } from './counted.js';
import { withCatalog } from './with-catalog.js';

export async function runExport(file: string | undefined): Promise<void> {
  if (file !== undefined && /\.(?:xlsx?|ods)$/i.test(file)) {
    throw new Error(`An export is CSV, which "${file}" would hide. End the name in .csv.`);
  }
  const summary = await withCatalog((catalog) => {
    const write = (output: Writable): Promise<ExportSummary> => exportCatalog(catalog, output);
    return file === undefined || file === '-'
      ? writeToStandardOutput(write)
      : replaceFile(file, write);
  });
  if (summary) process.stderr.write(describeExport(summary));
}

/** A reader that has seen enough, as `head` does, is no failure. */
async function writeToStandardOutput<Result>(
  write: (output: Writable) => Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await write(process.stdout);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return undefined;
    throw error;
  }
}

/** Writes beside the file and then renames, so that a failed export spares the last good one. */
async function replaceFile<Result>(
  file: string,
  write: (output: Writable) => Promise<Result>,
): Promise<Result> {
  const target = await realpath(file).catch(() => file);
  const existing = await stat(target).catch(() => undefined);
  if (existing && !existing.isFile()) return write(await openOutput(target, file));

  const partial = `${target}.${process.pid}.partial`;
  try {
    const result = await write(await openOutput(partial, file, existing?.mode));
    await rename(partial, target);
    return result;
  } finally {
    await rm(partial, { force: true });
  }
}

async function openOutput(path: string, shownAs: string, mode?: number): Promise<Writable> {
  const output = createWriteStream(path, { mode });
  await once(output, 'open').catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === 'ENOENT' ? 'its folder does not exist' : cause.code;
    throw new Error(`The file "${shownAs}" cannot be written: ${reason}.`, { cause });
  });
  return output;
}

function describeExport({ products, skus, emptyCategories }: ExportSummary): string {
  const exported = `Exported ${counted(products, 'product')} with ${counted(skus, 'SKU')}.\n`;
  if (emptyCategories === 0) return exported;
  return `${exported}Left out: ${counted(emptyCategories, 'category', 'categories')} without products.\n`;
}
