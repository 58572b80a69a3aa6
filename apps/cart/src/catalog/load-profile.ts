import { defineLoader } from '@pannier/graphql-server';
import type { Context } from '../context.js';
import { fetchProfile, type ShopProfile } from './shop-profile.js';

/** One call serves a whole request. */
export const loadProfile = defineLoader<Context, Promise<ShopProfile>>(
  (service) =>
    ({ caller }) =>
      fetchProfile(service, caller.shop.id, caller),
);
