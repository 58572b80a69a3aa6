import type { ProviderMetadata } from '@pannier/graphql-server';

/** The pages hold a token, so they run only their own script, and call only us and the provider. */
export function securityHeaders(provider?: ProviderMetadata | null): Record<string, string> {
  const origins = [provider?.token_endpoint, provider?.revocation_endpoint].flatMap((url) =>
    url ? new URL(url).origin : [],
  );
  return {
    'content-security-policy': [
      "default-src 'self'",
      "script-src 'self'",
      ["connect-src 'self'", ...new Set(origins)].join(' '),
      "img-src 'self' blob: data:",
      "object-src 'none'",
      "base-uri 'none'",
      "form-action 'self'",
      "frame-ancestors 'none'",
    ].join('; '),
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-resource-policy': 'same-origin',
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
  };
}
