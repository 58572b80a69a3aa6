import { setting } from '@pannier/graphql-server';
import { z } from 'zod';

export const noticeSettings = {
  PANNIER_SMTP_URL: setting
    .url('smtp', 'smtps')
    .optional()
    .describe(
      'The mail server, with its user and password, both percent-encoded. Unset, no mail is sent.',
    ),
  PANNIER_MAIL_FROM: z
    .string()
    .regex(/^([^<>]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@]+@[^\s<>@]+)$/, {
      error: 'It should be such as shop@example.com, or Toys <shop@example.com>.',
    })
    .optional()
    .describe("The sender of mail. An address alone gets each shop's name."),
  PANNIER_MAIL_DIR: z
    .string()
    .optional()
    .describe('A folder of mail templates that replace the built-in ones.'),
  PANNIER_PRIVATE_WEBHOOKS: setting
    .flag()
    .default(false)
    .describe("Whether shops' webhooks may lead to addresses that are not public."),
};
