import { readFile } from 'node:fs/promises';
import { jwtVerify } from 'jose';
import { describe, expect, it } from 'vitest';
import { runPannier, testEnvironment } from '../harness/index.js';

const env = testEnvironment();

describe('pannier', () => {
  it('lists its commands', async () => {
    const { code, stdout } = await runPannier(['--help']);
    expect(code).toBe(0);
    for (const name of 'start serve admin token compose import export backup restore'.split(' ')) {
      expect(stdout).toContain(`\n  ${name} `);
    }
  });

  it("prints the package's version", async () => {
    const manifest = await readFile(new URL('../../../../package.json', import.meta.url), 'utf8');
    expect((await runPannier(['--version'])).stdout).toBe(`${JSON.parse(manifest).version}\n`);
  });

  it.each([
    [['strat'], /Did you mean start/],
    [['serve', 'orders'], /gateway, product, cart/],
    [['serve', 'cart', '--supergraph', 'file'], /^Only the gateway takes --supergraph/],
    [['token', '--expires-in', 'soon'], /^--expires-in should be a time/],
  ])('refuses %j', async (args, reason) => {
    const { code, stdout, stderr } = await runPannier(args, { env });
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toMatch(reason);
  });
});

describe('pannier token', () => {
  it('prints a signed token and nothing else', async () => {
    const args = ['token', '--sub', 'ada', '--expires-in', '2h'];
    const { stdout, stderr } = await runPannier(args, { env });
    expect(stderr).toBe('');
    expect(stdout).toMatch(/^[\w.-]+\n$/);

    const { payload } = await jwtVerify(stdout.trim(), Buffer.from(env.PANNIER_JWT_SECRET ?? ''));
    expect(payload).toMatchObject({ sub: 'ada', role: 'customer' });
    expect(Number(payload.exp) - Number(payload.iat)).toBeCloseTo(7200, -1);
  });

  it('makes up no secret when tokens come from an identity provider', async () => {
    const { code, stderr } = await runPannier(['token'], {
      env: { PANNIER_JWKS_URL: 'http://127.0.0.1/keys' },
    });
    expect(code).toBe(1);
    expect(stderr).toMatch(/^Tokens come from the identity provider/);
  });
});
