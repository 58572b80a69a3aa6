import type { FastifyReply } from 'fastify';
import type { AllowedOrigins } from '../templates/allow-tag.js';
import { HTML } from '../templates/content-type.js';
import { embedData } from './embed-data.js';
import { writePolicy } from './policy.js';
import { chooseReferrerPolicy } from './same-origin.js';

interface RenderedPage {
  readonly text: string;
  readonly contentType: string;
  readonly data: unknown;
  readonly allowed: AllowedOrigins;
  /** Whether any visitor would get the same. Only then may a cache keep it. */
  readonly isPublic: boolean;
}

export function sendPage(reply: FastifyReply, page: RenderedPage): FastifyReply {
  const text = page.text.trimStart();
  const embedded = page.contentType === HTML ? embedData(text, page.data) : undefined;
  const isPublic = page.isPublic && !reply.hasHeader('set-cookie');
  return reply
    .headers({
      'content-type': `${page.contentType}; charset=utf-8`,
      'content-security-policy': writePolicy(embedded?.hash, page.allowed),
      'x-content-type-options': 'nosniff',
      'referrer-policy': chooseReferrerPolicy(reply.request),
      'cache-control': isPublic ? 'no-cache' : 'private, no-store',
    })
    .send(embedded?.html ?? text);
}
