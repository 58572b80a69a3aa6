import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { buildGateway, readGatewaySettings } from '@pannier/gateway';
import { freePort, hasChromium, launchChromium, listenOnLoopback } from '@pannier/testing';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startShop } from '../../harness/index.js';
import { expectAccessible } from '../../storefront/accessibility.js';
import { openBrowser } from '../../storefront/shopping.js';
import { button, heading } from '../admin-pages.js';

const API = 'https://shop.example/api';
const PEOPLE = {
  ada: { realm_access: { roles: ['owner'] } },
  boss: { realm_access: { roles: ['operator'] } },
  nora: { realm_access: { roles: ['owner'] }, tenant: 'north' },
  sam: {},
};
const LOGIN = `<form method="post"><input name="who" aria-label="Who"><button>Go on</button></form>`;

describe.skipIf(!hasChromium)('signing in at oidc-provider', () => {
  const server = createServer();
  /** The address and the `Referer` of each request to the provider and to the gateway. */
  const seen = [];
  const issued = { codes: [], refreshTokens: [] };
  const record = ({ url, headers }) => seen.push(url, headers.referer);
  let shop, browser, gateway, provider, url, env;

  async function interact(request, response) {
    if (request.method === 'GET') return response.setHeader('content-type', 'text/html').end(LOGIN);
    const accountId = new URLSearchParams(await text(request)).get('who');
    let result = { error: 'access_denied', error_description: 'We do not know <you>.' };
    if (accountId in PEOPLE) {
      const grant = new provider.Grant({ accountId, clientId: 'pages' });
      grant.addOIDCScope('openid profile');
      grant.addResourceScope(API, 'shop');
      result = { login: { accountId }, consent: { grantId: await grant.save() } };
    }
    return provider.interactionFinished(request, response, result);
  }

  beforeAll(async () => {
    const issuer = `http://127.0.0.1:${await listenOnLoopback(server)}`;
    const port = await freePort();
    url = `http://localhost:${port}`;
    const { privateKey } = await generateKeyPair('RS256', { extractable: true });
    provider = new Provider(issuer, {
      jwks: { keys: [await exportJWK(privateKey)] },
      cookies: { keys: ['unused'] },
      ttl: {
        AccessToken: 600,
        Grant: 600,
        IdToken: 600,
        Interaction: 600,
        RefreshToken: 600,
        Session: 600,
      },
      clients: [
        {
          client_id: 'pages',
          token_endpoint_auth_method: 'none',
          grant_types: ['authorization_code', 'refresh_token'],
          redirect_uris: [`${url}/admin/`],
          post_logout_redirect_uris: [`${url}/admin/`],
        },
      ],
      claims: { profile: ['name'] },
      clientBasedCORS: (_context, origin) => origin === url,
      findAccount: (_context, sub) => ({
        accountId: sub,
        claims: () => ({ sub, name: sub.toUpperCase() }),
      }),
      issueRefreshToken: () => true,
      extraTokenClaims: (_context, { accountId }) => PEOPLE[accountId],
      features: {
        devInteractions: { enabled: false },
        revocation: { enabled: true },
        resourceIndicators: {
          getResourceServerInfo: () => ({ scope: 'shop', accessTokenFormat: 'jwt' }),
        },
        rpInitiatedLogout: {
          logoutSource(context, form) {
            context.body = `${form}<button form="op.logoutForm" name="logout" value="yes">Yes</button>`;
          },
        },
      },
    });
    provider.on('authorization_code.saved', ({ jti }) => issued.codes.push(jti));
    provider.on('refresh_token.saved', ({ jti }) => issued.refreshTokens.push(jti));
    const callback = provider.callback();
    server.on('request', record).on('request', (request, response) => {
      (request.url.startsWith('/interaction') ? interact : callback)(request, response);
    });

    env = {
      PANNIER_OIDC_ISSUER: issuer,
      PANNIER_OIDC_CLIENT_ID: 'pages',
      PANNIER_OIDC_SCOPE: 'openid profile shop',
      PANNIER_OIDC_PARAMETERS: `resource=${API}`,
      PANNIER_JWT_AUDIENCE: API,
      PANNIER_JWT_ROLE_CLAIM: 'realm_access.roles',
      PANNIER_JWT_ADMIN_ROLE: 'owner',
      PANNIER_JWT_SHOP_CLAIM: 'tenant',
      PANNIER_PUBLIC_URL: url,
    };
    [shop, browser] = await Promise.all([startShop({ env }), launchChromium()]);
    await shop.database.query(`
      insert into product.shops (shop_id, name, currency) values ('north', 'Up North', 'EUR');
      insert into product.shop_domains values ('north', 0, 'north.test')`);
    await shop.product.restart();
    gateway = await buildGateway(readGatewaySettings(shop.env));
    gateway.server.on('request', record);
    await gateway.listen({ host: '127.0.0.1', port });
  });
  afterAll(async () => {
    await browser.close();
    await gateway.close();
    await shop.close();
    server.close().closeAllConnections();
  });

  async function open(path = '/admin/') {
    const context = await openBrowser(browser, { url });
    await context.unrouteAll();
    await context.route(
      ({ hostname }) => !/^(127\.0\.0\.1|localhost|north\.test)$/.test(hostname),
      (route) => route.abort(),
    );
    const page = await context.newPage();
    await page.goto(path);
    return page;
  }

  async function signIn(page, who, label = 'Sign in') {
    await button(page, label).click();
    await page.getByLabel('Who').fill(who);
    await button(page, 'Go on').click();
  }

  const stored = (page) => page.evaluate('JSON.parse(localStorage["pannier-admin-session"])');
  const age = (page, change = {}) =>
    page.evaluate((change) => {
      const key = 'pannier-admin-session';
      localStorage[key] = JSON.stringify({
        ...JSON.parse(localStorage[key]),
        expiresAt: 0,
        ...change,
      });
    }, change);
  const alert = (page) => page.getByRole('alert').textContent();

  it('returns to the screen, leaves no secret in an address, and signs out there too', async () => {
    const page = await open('/admin/#/settings/tax');
    await button(page, 'Sign in').waitFor();
    await expectAccessible(page);
    await signIn(page, 'boss');
    await heading(page, 'Settings').waitFor();
    expect(page.url()).toBe(`${url}/admin/#/settings/tax`);
    expect(await page.getByRole('link', { name: 'Shops' }).count()).toBe(1);
    const { token, grant } = await stored(page);

    await button(page, 'Sign out').click();
    await button(page, 'Yes').click();
    await button(page, 'Sign in').click();
    await page.getByLabel('Who').waitFor();
    expect(await provider.RefreshToken.find(grant.refreshToken)).toBeUndefined();

    const devTools = await page.context().newCDPSession(page);
    const trail = JSON.stringify([
      seen,
      await devTools
        .send('Page.getNavigationHistory')
        .then(({ entries }) => entries.map((entry) => entry.url)),
    ]);
    expect(trail).toContain('code_challenge_method=S256');
    for (const secret of [token, grant.refreshToken, ...issued.codes, 'eyJ']) {
      expect(trail).not.toContain(secret);
    }
  });

  it('renews a token once for all tabs', async () => {
    const page = await open();
    await signIn(page, 'ada');
    await heading(page, 'Home').waitFor();
    expect(await page.getByRole('link', { name: 'Shops' }).count()).toBe(0);
    const second = await page.context().newPage();
    await second.goto('/admin/');
    await heading(second, 'Home').waitFor();
    const before = issued.refreshTokens.length;

    await age(page, { token: 'spent' });
    for (const tab of [page, second]) await tab.evaluate('location.hash = "#/settings"');
    for (const tab of [page, second]) await tab.getByLabel('Shop name').waitFor();
    expect(issued.refreshTokens.slice(before)).toEqual([(await stored(second)).grant.refreshToken]);
  });

  it('keeps an open form while its owner signs in again in another tab', async () => {
    const page = await open('/admin/#/settings');
    await signIn(page, 'ada');
    await page.getByLabel('Shop name').fill('Kept');
    await (await provider.RefreshToken.find((await stored(page)).grant.refreshToken)).destroy();
    await age(page, { token: 'spent' });
    // A tab does not hear of its own changes to the storage.
    await page.evaluate('dispatchEvent(new Event("storage"))');

    const opening = page.context().waitForEvent('page');
    await page.getByRole('link', { name: 'Sign in again in a new tab' }).click();
    await button(await opening, 'Sign in').click();
    await heading(page, 'Sign in again').waitFor({ state: 'detached' });
    await page.getByLabel('Shop name').press('Enter');
    await expect
      .poll(() => shop.data('{ shop { name } }'), { timeout: 10_000 })
      .toEqual({ shop: { name: 'Kept' } });
  });

  it("opens the token's own shop, and signs in on the public address alone", async () => {
    const page = await open();
    await signIn(page, 'nora');
    await page.getByText('Up North').first().waitFor();
    expect(page.url()).toMatch(`${url}/admin/?shop=north`);
    await page.goto('/admin/?shop=default');
    expect(await alert(page)).toBe('You are signed in for another shop, "north".');

    await page.goto(`${url.replace('localhost', 'north.test')}/admin/#/settings`);
    await button(page, 'Sign in').click();
    await heading(page, 'Settings').waitFor();
    expect(page.url()).toBe(`${url}/admin/?shop=north#/settings`);
  });

  it('tells a stranger and a customer why they stay out, and lets them try another account', async () => {
    const page = await open();
    await signIn(page, 'nobody');
    expect(await alert(page)).toBe(
      'The identity provider refused: We do not know <you>. (access_denied)',
    );
    await signIn(page, 'sam');
    expect(await alert(page)).toBe('You are signed in as SAM, who is not an admin.');
    await signIn(page, 'ada', 'Sign in as someone else');
    await heading(page, 'Home').waitFor();
  });

  it('redeems no code that comes with another state, by fragment or by query', async () => {
    const page = await open();
    for (const mark of '#?') {
      await button(page, 'Sign in').click();
      await page.getByLabel('Who').waitFor();
      seen.length = 0;
      await page.goto(`/admin/${mark}code=theirs&state=theirs`);
      expect(await alert(page)).toBe('This sign-in was not begun in this tab, or is over.');
      expect(page.url()).not.toContain('theirs');
      expect(seen).not.toContain('/token');
    }
  });

  it('lets the pages call the provider alone, and says when that is down', async () => {
    const { headers } = await fetch(`${shop.url}/admin/`);
    expect(headers.get('content-security-policy')).toContain(
      `; connect-src 'self' ${env.PANNIER_OIDC_ISSUER}; `,
    );
    const PANNIER_OIDC_ISSUER = `${env.PANNIER_OIDC_ISSUER}/missing`;
    const other = await buildGateway(readGatewaySettings({ ...shop.env, PANNIER_OIDC_ISSUER }));
    const origin = await other.listen({ host: '127.0.0.1', port: 0 });
    onTestFinished(() => other.close());
    const page = await open(`${origin}/admin/`);
    await button(page, 'Sign in').click();
    expect(await alert(page)).toBe(
      `The identity provider at ${PANNIER_OIDC_ISSUER} does not answer.`,
    );
  });
});
