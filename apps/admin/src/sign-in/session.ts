import { takeCallback, takeLink } from './address.js';
import { explain, redeemCode, renew, revoke } from './provider.js';
import { readSession, type Session, SESSION_KEY, storeSession } from './stored-session.js';

const RENEW_EARLY_MS = 10_000;
/** A lock can reach the next tab sooner than what its last holder stored. */
const STORAGE_DELAY_MS = 200;

const callback = takeCallback();

/** The shop that this tab is for. Without one, the host decides. */
export const chosenShop = new URLSearchParams(location.search).get('shop');

/** Why the sign-in from which this tab has just come back failed, if it did. */
export const signInFailure: Promise<string | void> = Promise.resolve(
  callback && redeemCode(callback).then(storeSession, explain),
);

/** Comes before the router, which must not see a token in the address. */
export function startSession(): void {
  takeLink();
  // A link that is opened over these pages loads nothing. The router hears neither of that step nor
  // of the step back, so the screen keeps its form.
  let isReturning = false;
  addEventListener('popstate', (event) => {
    if (isReturning) {
      isReturning = false;
      dispatchEvent(new Event('storage'));
    } else if (takeLink()) {
      isReturning = true;
      history.back();
    } else return;
    event.stopImmediatePropagation();
  });
  addEventListener('storage', ({ key, newValue }) => {
    if (key === SESSION_KEY && newValue === null) location.reload();
  });
}

/** Read anew for each request, since another tab may have signed in again. */
export async function readToken(): Promise<string | null> {
  await signInFailure;
  // A refresh token may be good for one use, so tabs take turns.
  if (dueRefreshToken(readSession())) await navigator.locks.request(SESSION_KEY, renewIfDue);
  return readSession()?.token ?? null;
}

export async function signOut(): Promise<void> {
  const grant = readSession()?.grant;
  localStorage.removeItem(SESSION_KEY);
  const exit = grant && (await revoke(grant.refreshToken).catch(() => undefined));
  if (exit) location.assign(exit);
  else location.reload();
}

async function renewIfDue(): Promise<void> {
  const session = readSession();
  const refreshToken = dueRefreshToken(session);
  if (!session || !refreshToken) return;
  const renewed = await renew(session, refreshToken);
  // Someone may have signed out or in meanwhile.
  if (readSession()?.token === session.token) storeSession(renewed);
  await new Promise((resolve) => setTimeout(resolve, STORAGE_DELAY_MS));
}

function dueRefreshToken(session: Session | null): string | undefined {
  const isDue = session && session.expiresAt - RENEW_EARLY_MS < Date.now();
  return isDue ? session.grant?.refreshToken : undefined;
}
