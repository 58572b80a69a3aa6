// Installs the dependencies unless they match the lock file already. It runs before any of them
// exists, so it is plain JavaScript.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const root = new URL('../../', import.meta.url);
const stamp = new URL('node_modules/.pannier-lock-hash', root);
const lockHash = createHash('sha256')
  .update(readFileSync(new URL('package-lock.json', root)))
  .digest('hex');

// `npm install` and `npm ci` come here through the `prepare` script, when their work is done.
if (['install', 'ci'].includes(process.env.npm_command)) {
  writeFileSync(stamp, lockHash);
} else if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lockHash) {
  console.error('Installing dependencies…');
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=warn', {
    cwd: root,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  writeFileSync(stamp, lockHash);
}
