import { setting, type SettingsOf } from '@pannier/graphql-server';

export const DEFAULT_MAX_DEPTH = 15;
export const DEFAULT_MAX_COST = 300_000;

export const limitSettings = {
  PANNIER_MAX_TOKENS: setting
    .integer(1, 25_000)
    .default(15_000)
    .describe('The most tokens in a document.'),
  PANNIER_MAX_DEPTH: setting
    .integer(1, 100)
    .default(DEFAULT_MAX_DEPTH)
    .describe('How deeply the fields of an operation may nest.'),
  PANNIER_MAX_ALIASES: setting
    .integer(0, 1000)
    .default(100)
    .describe('The most aliases in an operation.'),
  PANNIER_MAX_DEFERS: setting
    .integer(0, 100)
    .default(10)
    .describe('The most uses of `@defer` in an operation.'),
  PANNIER_MAX_COST: setting
    .integer(1, 1_000_000_000)
    .default(DEFAULT_MAX_COST)
    .describe(
      'The highest cost of an operation: roughly, the fields in its largest likely result.',
    ),
};

export type LimitSettings = SettingsOf<typeof limitSettings>;
