#!/usr/bin/env node
import { inspect } from 'node:util';

import { isChild, tellParent } from './processes/parent.js';

// graphql-js reads this as it loads, and otherwise makes each test of a type slower.
process.env.NODE_ENV ||= 'production';
const { createProgram } = await import('./program.js');

try {
  await createProgram().parseAsync();
} catch (error) {
  const isPlain = error instanceof Error && process.env.PANNIER_LOG_LEVEL !== 'debug';
  const failure = isPlain ? error.message : inspect(error);
  // Children tend to fail for the same reason, which their parent then prints once.
  if (isChild) tellParent({ failure });
  else console.error(failure);
  process.exitCode = 1;
}
