// Builds, and shows the build tool's output only if that fails.
import { spawnSync } from 'node:child_process';

console.error('Building…');
const { status, stdout, stderr } = spawnSync('npm run -s build', { shell: true, encoding: 'utf8' });
if (status !== 0) {
  console.error(stdout + stderr);
  process.exitCode = 1;
}
