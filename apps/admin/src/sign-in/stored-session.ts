/** In `localStorage`, so that signing in again in another tab lets this one save its open form. */
export const SESSION_KEY = 'pannier-admin-session';

export interface Session {
  readonly token: string;
  /** In epoch milliseconds. It only says when to renew or to look again: the API decides. */
  readonly expiresAt: number;
  /** Only when a provider gave the token. */
  readonly grant?: { readonly refreshToken?: string; readonly name?: string };
}

export function readSession(): Session | null {
  return JSON.parse(localStorage.getItem(SESSION_KEY) ?? 'null') as Session | null;
}

export function storeSession(session: Session): void {
  localStorage.setItem(SESSION_KEY, JSON.stringify(session));
}

/** Zero for text that is no JWT. */
export function expiryOf(token: string): number {
  try {
    const payload = (token.split('.')[1] ?? '').replaceAll('-', '+').replaceAll('_', '/');
    return (JSON.parse(atob(payload)) as { exp: number }).exp * 1000 || 0;
  } catch {
    return 0;
  }
}
