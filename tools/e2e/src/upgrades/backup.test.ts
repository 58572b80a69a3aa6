import { readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createTestDatabase, type TestDatabase } from '@pannier/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import {
  fixturePath,
  createScratchFolder,
  type Environment,
  hasDebianPostgres,
  runPannier,
  type ScratchFolder,
  startDebianPostgres,
} from '../harness/index.js';
import { readWholeShop, withShop } from './stored-shop.js';

const FIXTURE = fixturePath('0.1.0.sql');
const shown = JSON.parse(await readFile(fixturePath('0.1.0.json'), 'utf8'));

let folder: ScratchFolder;

beforeAll(async () => {
  folder = await createScratchFolder();
});

afterAll(() => folder.remove());

function pannier(args: string[], env?: Environment): ReturnType<typeof runPannier> {
  return runPannier(args, { cwd: folder.path, env });
}

async function emptyDatabase(): Promise<TestDatabase> {
  const database = await createTestDatabase();
  onTestFinished(() => database.drop());
  return database;
}

describe('the embedded database', () => {
  it('is not made by a backup', async () => {
    expect((await pannier(['backup'])).stderr).toMatch(/^There is no database in/);
  });

  it('is replaced by a backup only when that is asked for', async () => {
    expect((await pannier(['export'])).stderr).toMatch(/^Exported \d\d products/);
    expect((await pannier(['restore', FIXTURE])).stderr).toMatch(/Add --replace/);
    expect((await pannier(['restore', FIXTURE, '--replace'])).code).toBe(0);
  });

  it('is backed up to a file for its owner alone', async () => {
    expect((await pannier(['backup', 'shop.sql'])).code).toBe(0);
    expect((await stat(join(folder.path, 'shop.sql'))).mode & 0o077).toBe(0);
  });

  it('moves to an outside server', async () => {
    const database = await emptyDatabase();
    await pannier(['restore', 'shop.sql'], { DATABASE_URL: database.url });
    expect(await readWholeShop(database)).toEqual(shown);
  });

  it.runIf(hasDebianPostgres)('moves to the older PostgreSQL 15, with psql', async () => {
    const server = await startDebianPostgres();
    onTestFinished(() => server.stop());
    const database = await createTestDatabase(server.url);
    await server.runFile(database.url, join(folder.path, 'shop.sql'));
    expect(await readWholeShop(database)).toEqual(shown);
  });
});

describe('pannier restore', () => {
  it('changes nothing when the backup is cut short, foreign or of a later release', async () => {
    const database = await emptyDatabase();
    const env = { DATABASE_URL: database.url };
    await pannier(['restore', FIXTURE], env);
    await database.query(`update product.products set title = 'Kept'`);

    const text = await readFile(FIXTURE, 'utf8');
    const damaged: [string, RegExp][] = [
      [text.slice(0, text.lastIndexOf('\\.')), /ends too early\. Nothing was changed/],
      [text.replace(/commit;\n$/, ''), /ends too early\. Nothing was changed/],
      [text.replace(/cart \d+/, 'cart 999'), /^The backup is newer than this release/],
      ['Title,Price\n', /is not a file that "pannier backup" wrote/],
    ];
    for (const [content, reason] of damaged) {
      await writeFile(join(folder.path, 'damaged.sql'), content);
      const { code, stderr } = await pannier(['restore', 'damaged.sql', '--replace'], env);
      expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(reason) });
    }
    expect(await database.query('select distinct title from product.products')).toEqual([
      { title: 'Kept' },
    ]);
  });

  it('does not replace a shop that is running', async () => {
    const database = await emptyDatabase();
    const { stderr } = await withShop(database, () =>
      pannier(['restore', FIXTURE, '--replace'], { DATABASE_URL: database.url }),
    );
    expect(stderr).toMatch(/^Pannier is running on this database/);
  });
});
