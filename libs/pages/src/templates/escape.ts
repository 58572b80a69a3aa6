import { Drop, type FilterImplOptions, filters } from 'liquidjs';
import { CONTENT_TYPE, HTML } from './content-type.js';

type Filter = Extract<FilterImplOptions, (...args: never) => unknown>;
type FilterCall = ThisParameterType<Filter>;

const liquid = filters as Record<'append' | 'escape' | 'json', Filter>;

/** XML 1.0 has no way to write these, and one of them would spoil the whole document. */
const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** What `json` gives in a JSON page, where it needs no more escaping. */
class JsonText extends Drop {
  constructor(private readonly text: string) {
    super();
  }

  override valueOf(): string {
    return this.text;
  }
}

/** Escapes each `{{ output }}` to suit the page's content type. */
export function escapeOutput(this: FilterCall, value: unknown): string {
  const type = readType(this);
  if (type === HTML) return liquid.escape.call(this, value) as string;
  if (type.endsWith('xml')) return (liquid.escape.call(this, value) as string).replace(NOT_XML, '');

  const text = liquid.append.call(this, value, '') as string;
  return isJson(type) && !(value instanceof JsonText) ? JSON.stringify(text).slice(1, -1) : text;
}

/** Liquid's own filter, but fit for a `<script>` too, and `null` for what is not there. */
export function json(this: FilterCall, value: unknown, indent?: number): string | JsonText {
  const text = escapeForScript(liquid.json.call(this, value ?? null, indent) as string);
  return isJson(readType(this)) ? new JsonText(text) : text;
}

/** The same JSON without a "<", so that no text can end its script or start a comment in it. */
export function escapeForScript(text: string): string {
  return text.replace(
    /[<>&\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function readType({ context }: FilterCall): string {
  return (context.globals as { [CONTENT_TYPE]?: string })[CONTENT_TYPE] ?? HTML;
}

function isJson(type: string): boolean {
  return /(json|javascript)$/.test(type);
}
