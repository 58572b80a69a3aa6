import { constants } from 'node:buffer';
import { promisify } from 'node:util';
import { brotliDecompress, unzip } from 'node:zlib';

const decoders = new Map([
  ['gzip', promisify(unzip)],
  ['x-gzip', promisify(unzip)],
  ['deflate', promisify(unzip)],
  ['br', promisify(brotliDecompress)],
]);

/** Undoes a `Content-Encoding`. Some servers and proxies compress without being asked to. */
export async function decompress(
  body: Buffer,
  contentEncoding: string | string[] = '',
): Promise<Buffer> {
  const encodings = String(contentEncoding)
    .toLowerCase()
    .split(/\s*,\s*/);
  for (const encoding of encodings.reverse()) {
    if (encoding === '' || encoding === 'identity' || body.length === 0) continue;
    const decode = decoders.get(encoding);
    if (decode === undefined) throw new Error(`The encoding "${encoding}" is not known.`);
    body = await decode(body, { maxOutputLength: constants.MAX_STRING_LENGTH });
  }
  return body;
}
