import type { AllowedOrigins } from '../templates/allow-tag.js';

const STRICT = Object.entries({
  'default-src': "'self'",
  // Imported data points to where it came from.
  'img-src': "'self' https: http: data:",
  'object-src': "'none'",
  'base-uri': "'none'",
  'form-action': "'self'",
  'frame-ancestors': "'none'",
});

/** A page's content security policy. `hash` is that of its one inline script, if it is HTML. */
export function writePolicy(hash: string | undefined, allowed: AllowedOrigins): string {
  const policy = new Map(STRICT).set('script-src', hash ? `'self' ${hash}` : "'self'");
  for (const [directive, origins] of allowed) {
    policy.set(directive, [policy.get(directive) ?? "'self'", ...origins].join(' '));
  }
  return Array.from(policy, (directive) => directive.join(' ')).join('; ');
}
