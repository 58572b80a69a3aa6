import { createHash } from 'node:crypto';
import { stringifyExactJson } from '@pannier/graphql-server';
import { escapeForScript } from '../templates/escape.js';

/** Comments are matched only to be passed over. */
const PLACES = /<!--.*?-->|<script\b|<\/head\b|<\/body\b/gis;

/**
 * Sets `window.DATA` ahead of the page's own scripts. `hash` is the source by which a content
 * security policy allows that one script.
 */
export function embedData(html: string, data: unknown): { html: string; hash: string } {
  const script = `window.DATA = ${escapeForScript(stringifyExactJson(data))};`;

  const place = [...html.matchAll(PLACES)].find(([text]) => !text.startsWith('<!--'));
  const index = place?.index ?? html.length;
  return {
    html: `${html.slice(0, index)}<script id="page-data">${script}</script>${html.slice(index)}`,
    hash: `'sha256-${createHash('sha256').update(script).digest('base64')}'`,
  };
}
