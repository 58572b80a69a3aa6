import type { FastifyReply } from 'fastify';
import type { AllowedOrigins } from '../templates/allow-tag.js';
import { embedData } from './embed-data.js';
import { writePolicy } from './policy.js';

interface RenderedPage {
  readonly html: string;
  readonly data: unknown;
  readonly allowed: AllowedOrigins;
  /** Whether any visitor would get the same. Only then may a cache keep it. */
  readonly isPublic: boolean;
}

export function sendPage(reply: FastifyReply, page: RenderedPage): FastifyReply {
  const { html, hash } = embedData(page.html.trimStart(), page.data);
  const isPublic = page.isPublic && !reply.hasHeader('set-cookie');
  return reply
    .headers({
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': writePolicy(hash, page.allowed),
      'x-content-type-options': 'nosniff',
      // The id in a page's address may be all that protects it.
      'referrer-policy': 'no-referrer',
      'cache-control': isPublic ? 'no-cache' : 'private, no-store',
    })
    .send(html);
}
