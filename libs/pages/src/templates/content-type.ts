import { extname } from 'node:path';
import { evalQuotedToken, type Liquid, Tag, type TagToken, type TopLevelToken } from 'liquidjs';

export const HTML = 'text/html';

/** Where a render's globals hold the page's content type. Without it, the page is HTML. */
export const CONTENT_TYPE = Symbol('content type');

const BY_EXTENSION = new Map([
  ['.json', 'application/json'],
  ['.txt', 'text/plain'],
  ['.xml', 'application/xml'],
]);

/** `{% content_type "application/xml" %}` sends a page as something other than HTML. */
export class ContentTypeTag extends Tag {
  readonly type: string;

  constructor(token: TagToken, rest: TopLevelToken[], liquid: Liquid) {
    super(token, rest, liquid);
    const quoted = this.tokenizer.readQuoted();
    const text = quoted ? evalQuotedToken(quoted) : '';
    this.type = text.toLowerCase().replace(/\s*;\s*charset=utf-8$/, '');
    if (!/^[a-z]+\/[\w.+-]+$/.test(this.type)) {
      throw new Error(
        'A content type should be quoted, and is always UTF-8, as in {% content_type "text/csv" %}',
      );
    }
  }

  render(): void {}
}

/** For a page that names none. */
export function inferContentType(route: string): string {
  return BY_EXTENSION.get(extname(route)) ?? HTML;
}
