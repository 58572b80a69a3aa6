import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

const root = fileURLToPath(new URL('../../../../', import.meta.url));

/** A user's shell: npm's settings, but nothing of the script that runs these tests. */
export const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(?!config_(registry|cache|userconfig)$)|NODE_ENV$|VITEST|PANNIER_|DATABASE_URL|REDIS_URL)/.test(
        name,
      ),
  ),
);

export async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  const options = { cwd, env: userEnvironment, maxBuffer: 64 << 20 };
  return (await promisify(execFile)(program, args, options)).stdout.trim();
}

/** Each gives what a user would pass to `npm install`. */
export const sources = {
  async tarball(folder: string): Promise<string> {
    const output = await run(root, 'npm', 'pack', '--silent', '--pack-destination', folder);
    return join(folder, output.split('\n').at(-1) ?? '');
  },
  /** The last commit, without what has changed since. */
  'git URL': (): Promise<string> =>
    Promise.resolve(`git+${pathToFileURL(root).href.replace(/\/$/, '')}`),
};

/** A dependency that does not fit this Node fails the installation. */
export async function install(folder: string, source: string): Promise<void> {
  await writeFile(join(folder, 'package.json'), '{}');
  await run(
    folder,
    'npm',
    'install',
    '--engine-strict',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    source,
  );
}
