import { z } from 'zod';
import { readDomain } from '../shops/domain.js';
import type { SettingsOf } from './read-settings.js';
import { setting } from './setting.js';

const addressRange = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], {
  error: 'It should be a list of IP addresses and CIDR ranges, such as 10.0.0.0/8.',
});

/** How shoppers reach the gateway. The cart service reads them too, to send shoppers back there. */
export const publicSettings = {
  PANNIER_PUBLIC_URL: setting
    .url('https', 'http')
    .refine((url) => !URL.canParse(url) || new URL(url).href === `${new URL(url).origin}/`, {
      error: 'It should be an origin alone, such as https://shop.example.',
    })
    .optional()
    .describe("The origin that shoppers see. A shop's first domain takes the place of its host."),
  PANNIER_SHOP_DOMAIN: z
    .string()
    .transform(readDomain)
    .pipe(z.string('It should be a domain alone, such as shops.example.com.'))
    .optional()
    .describe('The domain under which each shop is served as `HANDLE.DOMAIN`.'),
  PANNIER_TRUSTED_PROXIES: setting
    .list(addressRange)
    .default([])
    .describe(
      'The addresses and CIDR ranges of proxies whose `X-Forwarded-*` headers are believed.',
    ),
  PANNIER_TEST_PAYMENTS: setting
    .flag()
    .optional()
    .describe(
      'Whether anyone may pay with no money. Unset, only in the demo on loopback, with no provider, public URL or trusted proxy.',
    ),
};

export type PublicSettings = SettingsOf<typeof publicSettings>;

export function isLoopback(host: string): boolean {
  return /^(127\.|::1$|localhost$)/.test(host);
}

/** Whether nothing suggests that anyone but this machine's user can reach the service. */
export function isLocal(settings: PublicSettings & { PANNIER_HOST: string }): boolean {
  const { PANNIER_HOST, PANNIER_PUBLIC_URL, PANNIER_TRUSTED_PROXIES } = settings;
  return isLoopback(PANNIER_HOST) && !PANNIER_PUBLIC_URL && PANNIER_TRUSTED_PROXIES.length === 0;
}
