const TOKEN_KEY = 'pannier-admin-token';

/** The shop that this tab is for. Without one, the host decides. */
export const chosenShop = new URLSearchParams(location.search).get('shop');

/** Takes the token out of a sign-in link. A fragment reaches no server. */
export function startSession(): void {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (!token) return;
  localStorage.setItem(TOKEN_KEY, token);
  history.replaceState(null, '', location.pathname + location.search);
}

/** Read anew for each request, since another tab may have signed in again. */
export function readToken(): Promise<string | null> {
  return Promise.resolve(localStorage.getItem(TOKEN_KEY));
}

export function signOut(): void {
  localStorage.removeItem(TOKEN_KEY);
  location.reload();
}
