import { refuse } from '@pannier/graphql-server';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { ActionResult, FormValues, Theme, Visit } from '../theme.js';
import { describeFailure, type Failure } from './failure.js';

/** What a template knows as `form`, when its page is the answer to one. */
export interface Form {
  readonly action: string;
  readonly values: FormValues;
  readonly error?: Failure;
}

export async function runAction(
  { actions = {} }: Theme,
  visit: Visit,
  request: FastifyRequest,
): Promise<Form & ActionResult> {
  const fields = new URLSearchParams((request.body as Buffer | undefined)?.toString());
  const values: FormValues = Object.fromEntries(
    Array.from(fields, ([name, value]) => [name, value.replaceAll('\r\n', '\n')]),
  );
  const { _action: action = '' } = values;
  if (!Object.hasOwn(actions, action)) {
    const known = Object.keys(actions).join(', ');
    throw refuse(
      'BAD_USER_INPUT',
      `A form should be URL-encoded, with "_action" one of: ${known}.`,
    );
  }
  try {
    return { action, values, ...(await actions[action]?.(visit, values)) };
  } catch (thrown) {
    return { action, values, error: describeFailure(thrown, request) };
  }
}

/** A script posts the same fields as a form, and asks for JSON in place of a page. */
export function isFromScript({ method, headers }: FastifyRequest): boolean {
  return method === 'POST' && headers.accept === 'application/json';
}

export function answerScript(
  reply: FastifyReply,
  { location, data, error }: ActionResult & Pick<Form, 'error'>,
): FastifyReply {
  return reply.header('cache-control', 'no-store').send({ location, data, error });
}

/**
 * Browsers hold a form's redirects to the `form-action` of its page, which cannot know each site
 * that an action may lead to. A refresh is a new navigation, and so it is free of that.
 */
export function redirect(reply: FastifyReply, location: string): FastifyReply {
  reply.headers({ 'cache-control': 'no-store', 'referrer-policy': 'no-referrer' });
  if (location.startsWith('/')) return reply.redirect(location, 303);

  const { href, protocol } = new URL(location);
  if (!/^https?:$/.test(protocol)) throw new Error(`An action cannot lead to a ${protocol} URL.`);
  const link = href.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  return reply
    .type('text/html; charset=utf-8')
    .header('refresh', `0; url=${href}`)
    .send(`<!doctype html><html lang="en"><title>Continue</title><a href="${link}">Continue</a>`);
}
