import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SettingsError } from '@pannier/graphql-server';
import type { CartSettings } from '../settings.js';
import type { Provider } from './provider.js';
import { createTestProvider } from './test-provider.js';

/** A shop's new payments go to the first that serves it. The others still finish their own. */
export async function openProviders(
  settings: CartSettings,
  allowsTests: boolean,
): Promise<Provider[]> {
  const { PANNIER_PAYMENT_PROVIDER: path, PANNIER_STRIPE_SECRET_KEY: key } = settings;
  return [
    ...(path ? [await importProvider(path)] : []),
    ...(key ? [(await import('./stripe.js')).createStripeProvider(key, settings)] : []),
    createTestProvider(settings, allowsTests),
  ];
}

async function importProvider(path: string): Promise<Provider> {
  try {
    const { provider } = (await import(pathToFileURL(resolve(path)).href)) as {
      provider?: Provider;
    };
    const parts = ['name', 'serves', 'start', 'read', 'expire', 'refund'] as const;
    const missing = parts.find((part) => !provider?.[part]);
    if (!provider || missing) throw new Error(`It should export a "provider" with "${missing}".`);
    return provider;
  } catch (cause) {
    const reason = (cause as Error).message;
    throw new SettingsError(`PANNIER_PAYMENT_PROVIDER is not valid. ${reason}`, { cause });
  }
}
