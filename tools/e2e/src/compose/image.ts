import { exec } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { cp, mkdir, rename } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { promisify } from 'node:util';
import { DockerfileParser } from 'dockerfile-ast';
import { root } from './compose-file.js';

interface Step {
  keyword: string;
  /** Its arguments, flags included. */
  words: string[];
}

export interface Stage {
  name: string;
  steps: Step[];
}

export interface Image {
  /** Stands for its working directory. */
  folder: string;
  entrypoint: string[];
  env: Record<string, string>;
}

export function readStages(): Stage[] {
  const dockerfile = DockerfileParser.parse(readFileSync(join(root, 'Dockerfile'), 'utf8'));
  const stages: Stage[] = [];
  for (const instruction of dockerfile.getInstructions()) {
    const [keyword = '', ...words] = instruction.getTextContent().split(/\s+/);
    if (keyword === 'FROM') stages.push({ name: words[2] ?? 'final', steps: [] });
    stages.at(-1)?.steps.push({ keyword, words });
  }
  return stages;
}

/**
 * Follows the Dockerfile without a container engine: each stage is a folder, into which its steps
 * copy and install. The checkout, which is built already, stands for the `build` stage.
 */
export async function assembleImage(scratch: string): Promise<Image> {
  const folderOf = (stage = 'build'): string => (stage === 'build' ? root : join(scratch, stage));
  const image: Image = { folder: folderOf('final'), entrypoint: [], env: {} };

  for (const { name, steps } of readStages().filter((stage) => stage.name !== 'build')) {
    await mkdir(folderOf(name));
    for (const { keyword, words } of steps) {
      if (keyword === 'COPY') {
        const origin = words.find((word) => word.startsWith('--from='))?.slice('--from='.length);
        await copy(words, folderOf(origin), folderOf(name));
      } else if (keyword === 'RUN') {
        await run(words.join(' '), folderOf(name));
      } else if (keyword === 'ENV') {
        Object.assign(image.env, Object.fromEntries(words.map((word) => word.split('='))));
      } else if (keyword === 'ENTRYPOINT') {
        image.entrypoint = JSON.parse(words.join(' ')) as string[];
      }
    }
  }
  return image;
}

async function copy(words: string[], from: string, to: string): Promise<void> {
  const sources = words.filter((word) => !word.startsWith('--'));
  const destination = sources.pop() ?? '';
  for (const source of sources.map((path) =>
    path.startsWith('/') ? relative('/app', path) : path,
  )) {
    const target = join(to, destination, destination.endsWith('/') ? source : '');
    // Nothing reads a scratch stage again, so its many files can move.
    if (from === root) await cp(join(from, source), target, { recursive: true });
    else await rename(join(from, source), target);
  }
}

/** `npm test` passes on where the checkout is, which would send this npm there. */
async function run(command: string, cwd: string): Promise<void> {
  const env = { ...process.env, npm_config_local_prefix: cwd, npm_config_prefer_offline: 'true' };
  await promisify(exec)(command, { cwd, env });
}
