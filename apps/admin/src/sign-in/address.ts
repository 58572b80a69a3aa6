import { expiryOf, readSession, storeSession } from './stored-session.js';

const ATTEMPT_KEY = 'pannier-admin-attempt';

/** What a tab keeps while it is away at the provider. */
export interface Attempt {
  readonly state: string;
  readonly verifier: string;
  /** The shop and the screen that were asked for. */
  readonly returnTo: string;
}

export interface Callback {
  readonly parameters: URLSearchParams;
  readonly attempt: Attempt | null;
}

export function keepAttempt(attempt: Attempt): void {
  sessionStorage.setItem(ATTEMPT_KEY, JSON.stringify(attempt));
}

/** Takes the provider's answer out of the address, and puts back the address from before. */
export function takeCallback(): Callback | undefined {
  const parameters = [location.hash, location.search]
    .map((part) => new URLSearchParams(part.slice(1)))
    .find((part) => part.has('code') || part.has('error'));
  // The fragment of a screen starts with a slash, whatever was searched for there.
  if (!parameters || location.hash.startsWith('#/')) return undefined;
  const attempt = JSON.parse(sessionStorage.getItem(ATTEMPT_KEY) ?? 'null') as Attempt | null;
  sessionStorage.removeItem(ATTEMPT_KEY);
  history.replaceState(null, '', location.pathname + (attempt?.returnTo ?? ''));
  return { parameters, attempt };
}

/** Takes the token out of a sign-in link, if the address is one. An old link ends no session. */
export function takeLink(): boolean {
  const token = /^#token=([\w.-]*)/.exec(location.hash)?.[1];
  if (token === undefined) return false;
  history.replaceState(null, '', location.pathname + location.search);
  const expiresAt = expiryOf(token);
  if (expiresAt > Date.now() || !readSession()) storeSession({ token, expiresAt });
  return true;
}
