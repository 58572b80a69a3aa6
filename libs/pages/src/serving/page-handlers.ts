import {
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
import { ROUTES } from '../templates/routes.js';
import type { FormValues } from '../theme.js';
import { describeFailure, requireRootFields } from './failure.js';
import { answerScript, isFromScript, redirect, runAction } from './forms.js';
import { requireSameOrigin } from './same-origin.js';
import { sendPage } from './send-page.js';
import type { SharedField } from './shared-field.js';
import { type Params, toVariables } from './variables.js';
import { cookieName, createVisit, readPath } from './visit.js';

type Handler = (request: FastifyRequest, reply: FastifyReply) => Promise<FastifyReply>;

/** Gives the origin of a request's shop, with the help of its shared field if that is known. */
export type FindOrigin = (request: FastifyRequest, sharedValue: object | undefined) => string;

interface PageHandlers {
  readonly page: (page: Page) => Handler;
  readonly notFound: Handler;
  readonly failure: (thrown: unknown, ...rest: Parameters<Handler>) => Promise<FastifyReply>;
}

export function createPageHandlers(
  { liquid, pages, theme }: Site,
  api: Endpoint,
  shared: SharedField,
  findOrigin: FindOrigin,
): PageHandlers {
  const { name: sharedName } = theme.sharedField;
  const routes = new Set(pages.map(({ route }) => route));

  async function servePage(
    { nodes, query, isLenient, contentType, resolveParams }: Page,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<FastifyReply> {
    const caller = await identifyCaller(request, reply, readAuthorization);
    const sharedValue = await shared.fetchFor(caller);
    const view = describeRequest(request, findOrigin(request, sharedValue));
    const visit = createVisit(api, caller, reply, view.origin);

    const isPost = request.method === 'POST';
    if (isPost) requireSameOrigin(request, view.origin);
    const form = isPost ? await runAction(theme, visit, request) : undefined;
    if (form?.error) reply.code(form.error.status);
    if (form && isFromScript(request)) return answerScript(reply, form);
    if (form?.location) return redirect(reply, form.location);

    Object.assign(view.params, await resolveParams?.(visit, request.params as FormValues));
    const variableTypes = query?.variableTypes ?? new Map<string, never>();
    const names = [...variableTypes.keys()];
    const prepared = await theme.prepare?.(visit, names);
    const variables = toVariables(
      variableTypes,
      (name) => view.params[name] ?? prepared?.[name] ?? visit.readCookie(name),
    );
    const result = query ? await api.run({ query: query.text, variables }, caller) : NO_RESULT;
    requireRootFields(result, isLenient);

    const { data, errors } = result;
    const { values, notice } = theme.recall?.(visit, variables) ?? {};
    const allowed: AllowedOrigins = new Map();
    const globals = {
      form: values ? { ...form, values: { ...values, ...form?.values } } : form,
      ...data,
      [sharedName]: { ...sharedValue, ...(data?.[sharedName] as object | undefined) },
      request: { ...view, variables, notice },
      errors,
      [CONTENT_TYPE]: contentType,
      [ROUTES]: routes,
      [ALLOWED_ORIGINS]: allowed,
    };
    const isPersonal =
      form ||
      values ||
      notice ||
      query?.isPersonal ||
      caller.authorization ||
      names.some(visit.readCookie);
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
      reply.code(error.status).headers(headers);
      // An expired token would otherwise shut its visitor out of every page.
      const badCookie = error.code === 'UNAUTHENTICATED' && cookieName(request, 'token');
      if (badCookie && request.cookies[badCookie]) reply.clearCookie(badCookie, { path: '/' });
      if (isFromScript(request)) return answerScript(reply, { error });

      // The rate limit and load shedding come before anything else is known.
      if (headers['retry-after']) await identifyShop(request).catch(() => {});
      const sharedValue = request.shopId ? shared.peek(request.shopId) : undefined;
      const allowed: AllowedOrigins = new Map();
      const globals = {
        [sharedName]: sharedValue,
        request: describeRequest(request, findOrigin(request, sharedValue)),
        error,
        [ALLOWED_ORIGINS]: allowed,
      };
      const template = error.status === 404 ? 'not-found' : 'error';
      const text = (await liquid.renderFile(template, {}, { globals })) as string;
      return sendPage(reply, { text, contentType: HTML, data: null, allowed, isPublic: false });
    },
  };
}

const NO_RESULT: FormattedPayload = { data: {} };

/** A browser cannot add a header when it opens a page, so it carries its token in a cookie. */
function readAuthorization(request: FastifyRequest): string | undefined {
  const { headers, cookies } = request;
  const token = cookies[cookieName(request, 'token')];
  return isShopCredential(headers.authorization)
    ? headers.authorization
    : token && `Bearer ${token}`;
}

/** What a template knows as `request`. */
function describeRequest(
  request: FastifyRequest,
  origin: string,
): { id: string; shop: string | undefined; origin: string; url: string; params: Params } {
  return {
    id: request.id,
    shop: request.shopId,
    origin,
    url: readPath(request),
    params: Object.assign(Object.create(null) as Params, request.query, request.params),
  };
}
