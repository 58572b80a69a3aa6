import { DEFAULT_SHOP, SHOP_HEADER } from '@pannier/graphql-server';

import { planAddresses } from '../start/addresses.js';
import { createToken, type TokenFlags } from '../token/create-token.js';
import { findAdminUrl, toSignInLink } from './sign-in-link.js';

const patienceMs = 5000;

type AdminFlags = Pick<TokenFlags, 'operator' | 'shop' | 'expiresIn'>;

/** Needs no database, so it also runs in the gateway's container. */
export async function runAdmin({ operator, shop, expiresIn }: AdminFlags): Promise<void> {
  const { env } = process;
  if (env.PANNIER_PORT === '0' && !env.PANNIER_PUBLIC_URL) {
    throw new Error('PANNIER_PORT is 0. Set it to the port that the gateway was given.');
  }
  const url = findAdminUrl(env, (await planAddresses(env, 'gateway')).gateway.url, shop);
  if (!url) throw new Error('PANNIER_ADMIN is 0, so the gateway serves no admin pages.');

  const token = await createToken(env, { admin: true, operator, shop, expiresIn });
  if (token === undefined) throw new Error(explainProvider(url));
  await tryToken(url, token, shop ?? DEFAULT_SHOP);
  console.log(toSignInLink(url, token));
}

function explainProvider({ href }: URL): string {
  const { PANNIER_OIDC_ISSUER, PANNIER_OIDC_CLIENT_ID } = process.env;
  const way =
    PANNIER_OIDC_ISSUER && PANNIER_OIDC_CLIENT_ID
      ? `Sign in at ${href}`
      : `Set PANNIER_OIDC_ISSUER and PANNIER_OIDC_CLIENT_ID, and sign in at ${href}`;
  return `Tokens come from the identity provider. ${way}\nFor a link, give the services and this command a PANNIER_JWT_SECRET as well.`;
}

/** Tells of a wrong port, folder or handle now. A link may be made while the gateway is down. */
async function tryToken({ origin }: URL, token: string, shop: string): Promise<void> {
  const hint = 'Run this command in the folder and with the settings of the gateway.';
  const answer = await fetch(`${origin}/graphql`, {
    method: 'POST',
    headers: {
      authorization: `Bearer ${token}`,
      'content-type': 'application/json',
      [SHOP_HEADER]: shop,
    },
    body: JSON.stringify({ query: '{ __typename }' }),
    redirect: 'error',
    signal: AbortSignal.timeout(patienceMs),
  })
    .then((response) => response.json() as Promise<Answer>)
    .catch(() => undefined);

  const [error] = answer?.errors ?? [];
  const code = error?.extensions?.code;
  if (code === 'NOT_FOUND') throw new Error(error?.message);
  if (code === 'UNAUTHENTICATED') {
    throw new Error(`The gateway at ${origin} does not accept this command's tokens. ${hint}`);
  }
  if (!answer?.data) console.error(`No gateway answers at ${origin} at present. ${hint}`);
}

interface Answer {
  data?: unknown;
  errors?: { message: string; extensions?: { code?: string } }[];
}
