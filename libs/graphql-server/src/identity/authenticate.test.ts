import { SignJWT, UnsecuredJWT, type JWTPayload } from 'jose';
import { pino } from 'pino';
import { afterEach, expect, it, vi } from 'vitest';
import { createServiceAuthorization, identitySettings, readSettings } from '../index.js';
import { TEST_SECRET } from '../testing/notes-service.js';
import { createAuthenticator } from './authenticate.js';

const settings = readSettings(identitySettings, { PANNIER_JWT_SECRET: TEST_SECRET });
const log = pino({ level: 'silent' });
const authenticate = createAuthenticator(settings, { acceptsServices: true, log });
const exp = Math.floor(Date.now() / 1000) + 200;
const unauthenticated = { extensions: { code: 'UNAUTHENTICATED' } };

async function bearer(
  payload: JWTPayload,
  alg = 'HS256',
  key: Parameters<SignJWT['sign']>[0] = Buffer.from(TEST_SECRET),
) {
  return `Bearer ${await new SignJWT(payload).setProtectedHeader({ alg }).sign(key)}`;
}

afterEach(() => void vi.useRealTimers());

it.each([
  [{ role: 'admin' }, 'admin', 'default'],
  [{ role: 'admin', shop: null }, 'admin', 'default'],
  [{ role: 'admin', shop: 'toys' }, 'admin', 'toys'],
  [{ role: ['admin', 'operator'], shop: 'toys' }, 'admin', undefined],
  [{ shop: 'toys' }, 'customer', 'toys'],
  [{ shop: '' }, 'customer', ''],
  [{}, 'customer', undefined],
])('takes %j for a %s in %s', async (claims, role, shopId) => {
  expect(await authenticate(await bearer({ sub: 'ann', exp, ...claims }))).toMatchObject({
    role,
    shopId,
  });
});

it('refuses a shop claim that is no text', async () => {
  await expect(
    authenticate(await bearer({ sub: 'ann', exp, shop: ['toys'] })),
  ).rejects.toMatchObject(unauthenticated);
});

it("reads the shop and the operator's role where the settings say", async () => {
  const own = { PANNIER_JWT_SHOP_CLAIM: 'app.store', PANNIER_JWT_OPERATOR_ROLE: 'root' };
  const custom = createAuthenticator({ ...settings, ...own }, { acceptsServices: false, log });
  const read = async (claims: object) => custom(await bearer({ sub: 'ann', exp, ...claims }));
  expect(await read({ role: 'admin', app: { store: 'toys' } })).toMatchObject({ shopId: 'toys' });
  expect(await read({ role: 'root' })).toMatchObject({ role: 'admin', shopId: undefined });
  expect(await read({ role: 'operator' })).toMatchObject({ role: 'customer' });
});

it('knows guests, customers and admins', async () => {
  expect(await authenticate(undefined)).toEqual({ role: 'guest' });
  expect(await authenticate(await bearer({ sub: 'ann', exp }))).toMatchObject({
    role: 'customer',
    subject: 'ann',
  });
  expect(await authenticate(await bearer({ role: 'admin', exp }))).toMatchObject({ role: 'admin' });
});

it.each([
  ['another scheme', async () => (await bearer({ sub: 'ann', exp })).replace('Bearer', 'JWT')],
  ['no scheme', async () => (await bearer({ sub: 'ann', exp })).replace('Bearer ', '')],
  ['no JWT', async () => 'Bearer nonsense'],
  ['no signature', async () => `Bearer ${new UnsecuredJWT({ sub: 'ann', exp }).encode()}`],
  ['another algorithm', () => bearer({ sub: 'ann', exp }, 'HS512')],
  ['another key', () => bearer({ sub: 'ann', exp }, 'HS256', Buffer.from(`${TEST_SECRET}!`))],
  ['no expiry', () => bearer({ sub: 'ann' })],
  ['no subject', () => bearer({ exp })],
  ['a NUL in its subject', () => bearer({ sub: 'a\0', exp })],
  ['the role of a service', () => bearer({ sub: 'ann', role: 'service', exp })],
])('refuses a header with %s', async (_name, makeHeader) => {
  await expect(authenticate(await makeHeader())).rejects.toMatchObject(unauthenticated);
});

it('stops trusting a cached token when it expires', async () => {
  const header = await bearer({ sub: 'ann', exp });
  await authenticate(header);
  vi.setSystemTime(exp * 1000);
  await expect(authenticate(header)).rejects.toThrow('The token has expired.');
});

it('takes a service token only where services are accepted', async () => {
  const header = await createServiceAuthorization(settings)();
  expect(await authenticate(header)).toMatchObject({ role: 'service' });
  const inPublic = createAuthenticator(settings, { acceptsServices: false, log });
  await expect(inPublic(header)).rejects.toMatchObject(unauthenticated);
});

it.each(['Basic YTpi', 'basic YTpi', 'Digest username="a"', 'Negotiate YTpi'])(
  "takes a proxy's %s for a guest",
  async (header) => {
    expect(await authenticate(header)).toEqual({ role: 'guest' });
  },
);
