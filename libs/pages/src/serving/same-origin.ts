import { refuse } from '@pannier/graphql-server';
import type { FastifyRequest } from 'fastify';

/**
 * Refuses a form that another origin's page sent. `SameSite` cookies would not stop a shop on a
 * sibling subdomain, and neither would a token in a cookie, which that shop could set. What sends
 * neither header is no browser, and carries nobody else's cookies.
 */
export function requireSameOrigin({ headers, host }: FastifyRequest, shopOrigin: string): void {
  const { 'sec-fetch-site': site, origin } = headers;
  const isOwn = site
    ? site === 'same-origin' || site === 'none'
    : [undefined, shopOrigin, `https://${host}`, `http://${host}`].includes(origin);
  if (isOwn) return;
  throw refuse('FORBIDDEN', 'This form came from another site, so nothing was changed.', {
    reason: 'CROSS_ORIGIN',
  });
}

/**
 * The id in a page's address may be all that protects it, so no other site may hear of it. But
 * under `no-referrer` a form has `Origin: null`, as a forged one can. So a browser that sends no
 * `Sec-Fetch-Site`, as over plain HTTP, is allowed to name the page to its own origin.
 */
export function chooseReferrerPolicy({ headers }: FastifyRequest): string {
  const needsOrigin = !headers['sec-fetch-site'] && headers.accept?.includes('text/html');
  return needsOrigin ? 'same-origin' : 'no-referrer';
}
