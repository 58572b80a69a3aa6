import { chmod, mkdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { createScratchFolder, runPannier } from '../harness/index.js';

async function scratch(): Promise<string> {
  const folder = await createScratchFolder();
  onTestFinished(() => folder.remove());
  return folder.path;
}

it('keeps what the first command chose: no demo shop, and the currency', async () => {
  const cwd = await scratch();
  await runPannier(['export'], { cwd, env: { PANNIER_DEMO: '0', PANNIER_CURRENCY: 'JPY' } });

  const [catalog, backup] = await Promise.all([
    runPannier(['export'], { cwd }),
    runPannier(['backup'], { cwd }),
  ]);
  expect(catalog.stderr).toContain('Exported 0 products');
  expect(backup.stdout).toMatch(/^copy cart\.carts .*\n\\\.$/m);
  expect(backup.stdout.match(/^currency\t.*$/gm)).toEqual(['currency\tJPY', 'currency\tJPY']);
});

it('refuses a named folder that PostgreSQL cannot reach, and does not loosen it', async () => {
  const closed = join(await scratch(), 'closed');
  // Root can enter anything, but the account that runs PostgreSQL for it cannot.
  const mode = process.getuid?.() === 0 ? 0o700 : 0o500;
  await mkdir(closed);
  await chmod(closed, mode);

  const env = { PANNIER_DATA_DIR: join(closed, 'shop') };
  const { code, stderr } = await runPannier(['export'], { env });
  expect(code).toBe(1);
  expect(stderr).toMatch(/^The data folder ".*shop" cannot be reached.*PANNIER_DATA_DIR.*\n$/);
  expect((await stat(closed)).mode & 0o777).toBe(mode);
});
