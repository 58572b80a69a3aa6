import { z } from 'zod';

const DISCOVERY_TIMEOUT_MS = 5000;

/** Only the admin pages use these, so a provider that has none still gives tokens that pass. */
const endpoint = z
  .url({ protocol: /^https?$/ })
  .optional()
  .catch(undefined);

const metadata = z.looseObject({
  issuer: z.string(),
  jwks_uri: z.url(),
  authorization_endpoint: endpoint,
  token_endpoint: endpoint,
  revocation_endpoint: endpoint,
  end_session_endpoint: endpoint,
});

export type ProviderMetadata = z.output<typeof metadata>;

/** OpenID Connect Discovery 1.0, section 4. A closing slash, which Auth0 has, may be left out. */
export async function discoverProvider(issuerUrl: string): Promise<ProviderMetadata> {
  const base = issuerUrl.replace(/\/$/, '');
  const response = await fetch(`${base}/.well-known/openid-configuration`, {
    redirect: 'error',
    signal: AbortSignal.timeout(DISCOVERY_TIMEOUT_MS),
  });
  const text = await response.text();
  if (!response.ok) throw new Error(`Discovery was answered with the status ${response.status}.`);

  const found = metadata.parse(JSON.parse(text));
  const { issuer, jwks_uri: keysUrl } = found;
  if (issuer.replace(/\/$/, '') !== base) {
    throw new Error(`The provider calls itself "${issuer}". Set PANNIER_OIDC_ISSUER to that.`);
  }
  if (base.startsWith('https:') && !keysUrl.startsWith('https:')) {
    throw new Error(`The provider's keys are not served over HTTPS: "${keysUrl}".`);
  }
  return found;
}
