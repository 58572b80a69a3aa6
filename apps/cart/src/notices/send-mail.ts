import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SettingsError } from '@pannier/graphql-server';
import { displayMoney } from '@pannier/money';
import type { FastifyInstance } from 'fastify';
import { Liquid, LiquidError } from 'liquidjs';
import { createTransport, type NodemailerError } from 'nodemailer';
import addressparser from 'nodemailer/lib/addressparser';
import type { CartSettings } from '../settings.js';
import { describeOrder } from './describe-order.js';
import type { Send } from './notice.js';

const BUILT_IN = fileURLToPath(new URL('mail/', import.meta.url));
const TIMEOUT_MS = 10_000;

export async function createMailSender(
  app: FastifyInstance,
  settings: CartSettings,
): Promise<Send> {
  const { PANNIER_MAIL_DIR: folder, PANNIER_MAIL_FROM: from } = settings;
  const [subject, text, html] = await Promise.all(
    ['subject', 'text', 'html'].map((name) => loadTemplate(name, folder)),
  );
  const { name: senderName, address = '' } = addressparser(from, { flatten: true })[0] ?? {};
  const transport = createTransport({
    url: settings.PANNIER_SMTP_URL,
    connectionTimeout: TIMEOUT_MS,
    greetingTimeout: TIMEOUT_MS,
    socketTimeout: 2 * TIMEOUT_MS,
  });
  app.service.shutdown.onCancel(() => transport.close());

  return async function send(notice, shop) {
    const { id, event, order } = notice;
    const view = {
      event,
      order: describeOrder(notice, shop),
      shop: { handle: shop.id, name: shop.name, currency: shop.currency.code, url: shop.origin },
    };
    try {
      await transport.sendMail({
        from: { name: senderName || shop.name, address },
        to: { name: '', address: order.email as string },
        // The same on each try, so that a mailbox can drop a second copy.
        messageId: `<${id}@${address.split('@').at(-1)}>`,
        headers: { 'auto-submitted': 'auto-generated' },
        subject: (await subject?.(view))?.replace(/\s+/g, ' '),
        text: await text?.(view),
        html: await html?.(view),
      });
      return {};
    } catch (error) {
      // A server's message may quote the shopper's address.
      const { message, code, command, responseCode } = error as NodemailerError;
      const failure =
        error instanceof LiquidError ? message : [code, command, responseCode].join(' ').trim();
      app.log.warn({ shop: shop.id, orderNumber: order.number, failure }, 'could not send a mail');
      return { failure };
    }
  };
}

/** The operator's if there is one, and else the built-in one. Only the HTML is escaped. */
async function loadTemplate(
  name: string,
  ownFolder: string | undefined,
): Promise<(view: object) => Promise<string>> {
  const liquid = new Liquid({
    root: ownFolder ? [resolve(ownFolder), BUILT_IN] : BUILT_IN,
    extname: '.liquid',
    cache: true,
    outputEscape: name === 'html' ? 'escape' : undefined,
    strictFilters: true,
    timezoneOffset: 0,
  });
  liquid.registerFilter('money', function (amount: unknown, ...named: [string, string][]) {
    const currency = this.context.getSync(['shop', 'currency']) as string;
    return displayMoney(Number(amount), currency, Object.fromEntries(named).locale);
  });
  try {
    if (ownFolder) statSync(ownFolder);
    const template = await liquid.parseFile(name);
    // This follows partials, and so finds those that are missing.
    await liquid.analyze(template);
    return async (globals) => ((await liquid.render(template, {}, { globals })) as string).trim();
  } catch (cause) {
    throw new SettingsError(`PANNIER_MAIL_DIR is not valid. ${(cause as Error).message}`, {
      cause,
    });
  }
}
