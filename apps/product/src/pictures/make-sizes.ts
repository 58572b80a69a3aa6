import { createReadStream } from 'node:fs';
import { text } from 'node:stream/consumers';
import { createMutex, HttpRefusal } from '@pannier/graphql-server';
import sharp from 'sharp';
import type { PictureSize } from './store.js';

const MAX_MEGAPIXELS = 50;
/** Its decoder takes 24 bytes a pixel, which for 50 megapixels is over a container's memory. */
const MAX_AVIF_MEGAPIXELS = 20;
const LARGEST = { width: 2048, height: 4096 };
const SMALLER_WIDTHS = [1280, 640, 320, 160];
const DECODE_TIMEOUT_SECONDS = 60;

// No other reader, such as that of SVG or PDF, so much as looks at a file.
sharp.block({ operation: ['VipsForeignLoad'] });
sharp.unblock({
  operation: ['Jpeg', 'Png', 'Webp', 'Heif', 'Nsgif', 'Tiff'].map((it) => `VipsForeignLoad${it}`),
});
// One picture at a time, on one thread, leaves the rest of the machine to shoppers.
sharp.concurrency(1);
sharp.cache(false);
const withLock = createMutex();

/**
 * Gives the picture in a file, or its first frame, upright and in sRGB. The largest size comes
 * first. All are made from bare pixels, so no metadata can survive.
 */
export async function makeSizes(path: string): Promise<[PictureSize, ...PictureSize[]]> {
  await checkHeader(path);
  return withLock('pictures', async () => {
    // Many cameras write files that a decoder warns of.
    const { data, info } = await sharp(path, { autoOrient: true, failOn: 'error' })
      .resize({ ...LARGEST, fit: 'inside', withoutEnlargement: true })
      .timeout({ seconds: DECODE_TIMEOUT_SECONDS })
      .raw()
      .toBuffer({ resolveWithObject: true })
      .catch(refuseUnreadable);
    const raw = { width: info.width, height: info.height, channels: info.channels };

    async function encode(width: number): Promise<PictureSize> {
      const size = await sharp(data, { raw })
        .resize({ width })
        .webp({ quality: 82 })
        .toBuffer({ resolveWithObject: true });
      return { width: size.info.width, height: size.info.height, webp: size.data };
    }

    const sizes: [PictureSize] = [await encode(raw.width)];
    for (const width of SMALLER_WIDTHS) if (width < raw.width) sizes.push(await encode(width));
    return sizes;
  });
}

async function checkHeader(path: string): Promise<void> {
  if (/ftyphe[iv][cxms]/.test(await text(createReadStream(path, { start: 4, end: 11 })))) {
    const message = 'HEIC pictures cannot be read. Export this one as JPEG, and upload that.';
    throw new HttpRefusal(415, 'BAD_USER_INPUT', message);
  }
  const { width, height, format } = await sharp(path, { limitInputPixels: false, failOn: 'error' })
    .metadata()
    .catch(refuseUnreadable);
  const [limit, scope] =
    format === 'heif' ? [MAX_AVIF_MEGAPIXELS, ' for AVIF'] : [MAX_MEGAPIXELS, ''];
  if (width * height > limit * 1e6) {
    const message = `The picture has ${width} × ${height} pixels, which is over the limit of ${limit} megapixels${scope}.`;
    throw new HttpRefusal(413, 'BAD_USER_INPUT', message);
  }
}

/** The error's own message may name the file's path. */
function refuseUnreadable({ message }: Error): never {
  if (message.includes('unsupported image format')) {
    const formats = 'JPEG, PNG, WebP, AVIF, GIF or TIFF';
    const advice = 'Save a drawing or a document, such as SVG or PDF, as PNG first.';
    throw new HttpRefusal(
      415,
      'BAD_USER_INPUT',
      `The file cannot be read as a ${formats} picture. ${advice}`,
    );
  }
  const problem = message.includes('timeout')
    ? 'takes too long to read'
    : 'is damaged or incomplete';
  throw new HttpRefusal(
    400,
    'BAD_USER_INPUT',
    `The picture ${problem}. Save it anew as JPEG or PNG.`,
  );
}
