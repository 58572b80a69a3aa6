import type { SettingsOf } from '@pannier/graphql-server';
import { z } from 'zod';

export const pageSettings = {
  PANNIER_PAGES_DIR: z
    .string()
    .optional()
    .describe("A folder of the shop's own templates, which add to or replace the built-in ones."),
};

export type PageSettings = SettingsOf<typeof pageSettings>;
