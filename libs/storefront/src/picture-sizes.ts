/** The widths that the product service keeps. `browser/product.js` asks for the same. */
const WIDTHS = [160, 320, 640, 1280, 2048];

function isUploaded(url: unknown): url is string {
  return typeof url === 'string' && /^\/_pannier\/pictures\/[\w/-]+\.webp$/.test(url);
}

/** `{{ url | picture_url: 320 }}` asks for a size of an uploaded picture, and leaves other URLs. */
export function pictureUrl(url: unknown, width: unknown): unknown {
  return isUploaded(url) && width ? `${url}?width=${Math.ceil(Number(width))}` : url;
}

/** All sizes of an uploaded picture, and nothing for another URL. */
export function pictureSrcset(url: unknown): string {
  return isUploaded(url) ? WIDTHS.map((width) => `${url}?width=${width} ${width}w`).join(', ') : '';
}
