import { setting } from '@pannier/graphql-server';
import { z } from 'zod';

export const paymentSettings = {
  PANNIER_STRIPE_SECRET_KEY: z
    .string()
    .regex(/^[sr]k_\S+$/, 'It should be a secret or restricted key, which starts with sk_ or rk_.')
    .optional()
    .describe('Turns Stripe on, together with the next setting.'),
  PANNIER_STRIPE_WEBHOOK_SECRET: setting
    .list(z.string())
    .default([])
    .describe(
      "The signing secrets of Stripe's events: several for Connect, and while one changes.",
    ),
  PANNIER_STRIPE_URL: setting
    .url('https', 'http')
    .optional()
    .describe("Another origin for Stripe's API, for tests."),
  PANNIER_PAYMENT_PROVIDER: z
    .string()
    .optional()
    .describe('The path of a JavaScript module that exports a payment `provider` of your own.'),
};
