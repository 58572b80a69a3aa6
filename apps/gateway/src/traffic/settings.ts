import { redisSettings, setting, type SettingsOf } from '@pannier/graphql-server';
import { z } from 'zod';

const MEBIBYTE = 1024 * 1024;

const origin = z
  .string()
  .transform((text) => text.replace(/\/$/, ''))
  .refine((text) => text === '*' || (URL.canParse(text) && new URL(text).origin === text), {
    error: 'It should be * or a list of origins, such as https://shop.example.',
  });

export const trafficSettings = {
  ...redisSettings,
  PANNIER_MAX_BODY_BYTES: setting
    .integer(1024, 3 * MEBIBYTE)
    .default(MEBIBYTE)
    .describe('The largest request body or WebSocket message.'),
  PANNIER_MAX_SUBSCRIPTIONS: setting
    .integer(1, 100_000)
    .default(100)
    .describe('The most operations that may be open on one WebSocket.'),
  PANNIER_MAX_UNREAD_BYTES: setting
    .integer(1024, 1024 * MEBIBYTE)
    .default(MEBIBYTE)
    .describe('A subscriber is cut off when more than this waits for it to read.'),
  PANNIER_RATE_LIMIT: setting
    .integer(0, 1_000_000)
    .default(200)
    .describe('Requests a second for each client address; 0 is off.'),
  PANNIER_MAX_IN_FLIGHT: setting
    .integer(1, 1_000_000)
    .default(1000)
    .describe('With this many queries and mutations running, further requests get a 503.'),
  PANNIER_MAX_EVENT_LOOP_DELAY_MS: setting
    .integer(0, 60_000)
    .default(1000)
    .describe('While the event loop keeps running this late, requests get a 503; 0 is off.'),
  PANNIER_CORS_ORIGINS: setting
    .list(origin)
    .default([])
    .describe('The origins whose pages may call the API, or `*` for all.'),
  PANNIER_METRICS_TOKEN: setting
    .secret()
    .optional()
    .describe(
      "A bearer token that opens the gateway's /metrics and /usage, as the operator's does.",
    ),
};

export type TrafficSettings = SettingsOf<typeof trafficSettings>;
