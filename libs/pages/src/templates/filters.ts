import { type Context, toValue } from 'liquidjs';

/** How Liquid hands `name: value` to a filter. */
type NamedArgument = [name: string, value: unknown];

/** Escaping does not disarm `javascript:`. This lets only http(s) URLs and paths through. */
function safeUrl(url: unknown): string {
  return typeof url === 'string' && /^(https?:\/\/|\/(?![/\\\s]))/i.test(url) ? url : '';
}

/** The same, with the shop's origin before a path. */
function absoluteUrl(this: { context: Context }, url: unknown): string {
  const safe = safeUrl(url);
  return safe.startsWith('/') ? String(this.context.getSync(['request', 'origin'])) + safe : safe;
}

/** `{{ request.url | with_params: after: cursor }}` sets parameters, and drops the blank ones. */
function withParams(url: string, ...named: NamedArgument[]): string {
  const [path = '', ...query] = url.split('?');
  const params = new URLSearchParams(query.join('?'));
  for (const [name, value] of named) params.set(name, String(toValue(value) ?? ''));
  const kept = new URLSearchParams([...params].filter(([, value]) => value !== ''));
  return kept.size > 0 ? `${path}?${kept.toString()}` : path;
}

export const filters = { safe_url: safeUrl, absolute_url: absoluteUrl, with_params: withParams };
