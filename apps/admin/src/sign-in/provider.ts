// The code flow with PKCE, as a public client.

import * as oauth from 'oauth4webapi';
import { type Callback, keepAttempt } from './address.js';
import { fetchOptions, type SignInOptions } from './options.js';
import { expiryOf, type Session } from './stored-session.js';

const PATIENCE_MS = 10_000;
const redirectUri = `${location.origin}/admin/`;

interface Provider extends SignInOptions {
  readonly server: oauth.AuthorizationServer;
  readonly client: oauth.Client;
  readonly request: oauth.TokenEndpointRequestOptions;
}

/** `prompt` is for someone whom the provider would sign in again without asking. */
export async function goToProvider(prompt?: 'login'): Promise<void> {
  const { server, client, scope, parameters, publicUrl, shop } = await findProvider();
  if (publicUrl && new URL(publicUrl).origin !== location.origin) {
    // The provider returns only there. Whoever holds a shop's domain must get nobody's code.
    const query = location.search || (shop ? `?shop=${shop}` : '');
    return location.assign(new URL(`/admin/${query}${location.hash}`, publicUrl));
  }
  if (!isSecureContext) throw new Error('Signing in needs these pages to be served over HTTPS.');

  const [state, verifier] = [oauth.generateRandomState(), oauth.generateRandomCodeVerifier()];
  keepAttempt({ state, verifier, returnTo: location.search + location.hash });
  const url = withQuery(server.authorization_endpoint ?? '', {
    // A code in a fragment reaches no server, and so no proxy's log.
    ...(server.response_modes_supported?.includes('fragment') && { response_mode: 'fragment' }),
    ...Object.fromEntries(new URLSearchParams(parameters)),
    ...(prompt && { prompt }),
    response_type: 'code',
    client_id: client.client_id,
    redirect_uri: redirectUri,
    scope,
    state,
    code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
  });
  location.assign(url);
}

export async function redeemCode({ parameters, attempt }: Callback): Promise<Session> {
  if (parameters.get('state') !== attempt?.state) {
    throw new Error('This sign-in was not begun in this tab, or is over.');
  }
  const { server, client, request } = await findProvider();
  const response = await oauth.authorizationCodeGrantRequest(
    server,
    client,
    oauth.None(),
    oauth.validateAuthResponse(server, client, parameters, attempt.state),
    redirectUri,
    attempt.verifier,
    request,
  );
  return toSession(await oauth.processAuthorizationCodeResponse(server, client, response));
}

/** A refusal uses the refresh token up. After an outage it is tried again. */
export async function renew(session: Session, refreshToken: string): Promise<Session> {
  try {
    const { server, client, request } = await findProvider();
    const answer = oauth.refreshTokenGrantRequest(
      server,
      client,
      oauth.None(),
      refreshToken,
      request,
    );
    return toSession(
      await oauth.processRefreshTokenResponse(server, client, await answer),
      session,
    );
  } catch (error) {
    const isRefused = error instanceof oauth.ResponseBodyError && error.status !== 429;
    return isRefused ? { ...session, grant: { name: session.grant?.name } } : session;
  }
}

/** Gives the provider's page for signing out, if it has one. No token goes in that address. */
export async function revoke(refreshToken: string | undefined): Promise<URL | undefined> {
  const { server, client, request } = await findProvider();
  if (refreshToken && server.revocation_endpoint) {
    await oauth
      .revocationRequest(server, client, oauth.None(), refreshToken, request)
      .catch(() => undefined);
  }
  if (!server.end_session_endpoint) return undefined;
  return withQuery(server.end_session_endpoint, {
    client_id: client.client_id,
    post_logout_redirect_uri: redirectUri,
    // Cognito's name for it.
    logout_uri: redirectUri,
  });
}

/** In the provider's own words, where it gave any. */
export function explain(error: Error): string {
  if (
    error instanceof oauth.AuthorizationResponseError ||
    error instanceof oauth.ResponseBodyError
  ) {
    const reason = [error.error_description, `(${error.error})`].join(' ').trim();
    return `The identity provider refused: ${reason}`;
  }
  return error instanceof TypeError || error.name === 'TimeoutError'
    ? `The identity provider did not answer, or does not allow calls from ${location.origin}.`
    : error.message;
}

async function findProvider(): Promise<Provider> {
  const options = await fetchOptions();
  const { issuer, clientId, server, parameters } = options;
  if (!clientId || !server) throw new Error(`The identity provider at ${issuer} does not answer.`);
  const resources = [...new URLSearchParams(parameters)].filter(([name]) => name === 'resource');
  const request = {
    additionalParameters: resources,
    signal: AbortSignal.timeout(PATIENCE_MS),
    [oauth.allowInsecureRequests]: server.issuer.startsWith('http:'),
  };
  return { ...options, server, client: { client_id: clientId }, request };
}

function toSession(tokens: oauth.TokenEndpointResponse, earlier?: Session): Session {
  const { access_token: token, expires_in: seconds, refresh_token: refreshToken } = tokens;
  const claims = oauth.getValidatedIdTokenClaims(tokens);
  const name = claims?.name ?? claims?.preferred_username ?? claims?.email;
  return {
    token,
    expiresAt: seconds === undefined ? expiryOf(token) : Date.now() + seconds * 1000,
    grant: {
      refreshToken: refreshToken ?? earlier?.grant?.refreshToken,
      name: typeof name === 'string' ? name : earlier?.grant?.name,
    },
  };
}

function withQuery(endpoint: string, query: Record<string, string>): URL {
  const url = new URL(endpoint);
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  return url;
}
