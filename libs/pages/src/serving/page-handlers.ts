import {
  DEFAULT_SHOP,
  type FormattedPayload,
  type Endpoint,
  identifyCaller,
  identifyShop,
  isShopCredential,
  refuse,
} from '@pannier/graphql-server';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ALLOWED_ORIGINS, type AllowedOrigins } from '../templates/allow-tag.js';
import { CONTENT_TYPE, HTML } from '../templates/content-type.js';
import type { Page, Site } from '../templates/load-site.js';
import type { Theme } from '../theme.js';
import { describeFailure, requireRootFields } from './failure.js';
import { sendPage } from './send-page.js';
import type { SharedField } from './shared-field.js';
import { type Params, toVariables } from './variables.js';

type Handler = (request: FastifyRequest, reply: FastifyReply) => Promise<FastifyReply>;

/** Gives the origin of a request's shop, with the help of its shared field if that is known. */
export type FindOrigin = (request: FastifyRequest, sharedValue: object | undefined) => string;

interface PageHandlers {
  readonly page: (page: Page) => Handler;
  readonly notFound: Handler;
  readonly failure: (thrown: unknown, ...rest: Parameters<Handler>) => Promise<FastifyReply>;
}

export function createPageHandlers(
  { liquid }: Site,
  { sharedField }: Theme,
  api: Endpoint,
  shared: SharedField,
  findOrigin: FindOrigin,
): PageHandlers {
  const { name: sharedName } = sharedField;

  async function servePage(
    { nodes, query, isLenient, contentType }: Page,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<FastifyReply> {
    const caller = await identifyCaller(request, reply, readAuthorization);
    const view = describeRequest(request);
    const variableTypes = query?.variableTypes ?? new Map<string, never>();
    const cookie = (name: string): string | undefined => request.cookies[cookieName(request, name)];
    const variables = toVariables(variableTypes, (name) => view.params[name] ?? cookie(name));

    const [result, sharedValue] = await Promise.all([
      query ? api.run({ query: query.text, variables }, caller) : NO_RESULT,
      shared.fetchFor(caller),
    ]);
    requireRootFields(result, isLenient);

    const { data, errors } = result;
    const allowed: AllowedOrigins = new Map();
    const globals = {
      ...data,
      [sharedName]: { ...sharedValue, ...(data?.[sharedName] as object | undefined) },
      request: { ...view, variables, origin: findOrigin(request, sharedValue) },
      errors,
      [CONTENT_TYPE]: contentType,
      [ALLOWED_ORIGINS]: allowed,
    };
    const isPersonal =
      query?.isPersonal || caller.authorization || [...variableTypes.keys()].some(cookie);
    const text = (await liquid.render(nodes, {}, { globals })) as string;
    return sendPage(reply, { text, contentType, data, allowed, isPublic: !isPersonal && !errors });
  }

  return {
    page: (page) => (request, reply) => servePage(page, request, reply),

    async notFound(request, reply) {
      await shared.fetchFor(await identifyCaller(request, reply, () => undefined));
      throw refuse('NOT_FOUND', 'There is nothing at this address.');
    },

    async failure(thrown, request, reply) {
      const { headers = {}, ...error } = describeFailure(thrown, request);
      // An expired token would otherwise shut its visitor out of every page.
      const badCookie = error.code === 'UNAUTHENTICATED' && cookieName(request, 'token');
      if (badCookie && request.cookies[badCookie]) reply.clearCookie(badCookie, { path: '/' });
      // The rate limit and load shedding come before anything else is known.
      if (headers['retry-after']) await identifyShop(request).catch(() => {});
      const sharedValue = request.shopId ? shared.peek(request.shopId) : undefined;
      const allowed: AllowedOrigins = new Map();
      const globals = {
        [sharedName]: sharedValue,
        request: { ...describeRequest(request), origin: findOrigin(request, sharedValue) },
        error,
        [ALLOWED_ORIGINS]: allowed,
      };
      const template = error.status === 404 ? 'not-found' : 'error';
      const text = (await liquid.renderFile(template, {}, { globals })) as string;
      return sendPage(reply.code(error.status).headers(headers), {
        text,
        contentType: HTML,
        data: null,
        allowed,
        isPublic: false,
      });
    },
  };
}

const NO_RESULT: FormattedPayload = { data: {} };

/** In the shop `toys`, `language` is `pannier_language.toys`, or else `pannier_language`. */
function cookieName({ cookies, shopId = DEFAULT_SHOP }: FastifyRequest, name: string): string {
  const own = `pannier_${name}.${shopId}`;
  return cookies[own] === undefined ? `pannier_${name}` : own;
}

/** A browser cannot add a header when it opens a page, so it carries its token in a cookie. */
function readAuthorization(request: FastifyRequest): string | undefined {
  const { headers, cookies } = request;
  const token = cookies[cookieName(request, 'token')];
  return isShopCredential(headers.authorization)
    ? headers.authorization
    : token && `Bearer ${token}`;
}

/** What a template knows as `request`. */
function describeRequest({ id, shopId, url, query, params }: FastifyRequest): {
  id: string;
  shop: string | undefined;
  url: string;
  params: Params;
} {
  return {
    id,
    shop: shopId,
    // As a link, "//host" would lead to another site.
    url: url.replace(/^[/\\]+/, '/'),
    params: Object.assign(Object.create(null) as Params, query, params),
  };
}
