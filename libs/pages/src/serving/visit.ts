import { type Caller, DEFAULT_SHOP, type Endpoint } from '@pannier/graphql-server';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { GraphQLError } from 'graphql';
import type { Visit } from '../theme.js';

const COOKIE_SECONDS = 30 * 24 * 60 * 60;

/** `origin` is the shop's, and tells of HTTPS where a proxy that nobody named hides it. */
export function createVisit(
  api: Endpoint,
  caller: Caller,
  reply: FastifyReply,
  origin: string,
): Visit {
  const { request } = reply;
  const suffix = caller.shop.id === DEFAULT_SHOP ? '' : `.${caller.shop.id}`;
  const written = new Map<string, string>();
  return {
    url: readPath(request),
    isSignedIn: caller.identity.subject !== undefined,
    async run<Data>(query: string, variables?: Record<string, unknown>) {
      const { data, errors: [error] = [] } = await api.run({ query, variables }, caller);
      if (error) throw new GraphQLError(error.message, { extensions: error.extensions });
      return data as Data;
    },
    readCookie: (name) => written.get(name) ?? request.cookies[cookieName(request, name)],
    writeCookie(name, value) {
      written.set(name, value);
      reply.setCookie(`pannier_${name}${suffix}`, value, {
        path: '/',
        maxAge: COOKIE_SECONDS,
        sameSite: 'lax',
        secure: request.protocol === 'https' || origin === `https://${request.host}`,
      });
    },
  };
}

/** In the shop `toys`, `language` is `pannier_language.toys`, or else `pannier_language`. */
export function cookieName(
  { cookies, shopId = DEFAULT_SHOP }: FastifyRequest,
  name: string,
): string {
  const own = `pannier_${name}.${shopId}`;
  return cookies[own] === undefined ? `pannier_${name}` : own;
}

/** With the query string. As a link, "//host" would lead to another site. */
export function readPath({ url }: FastifyRequest): string {
  return url.replace(/^[/\\]+/, '/');
}
