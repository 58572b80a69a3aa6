import type { Browser } from 'playwright-core';
import { findProgram } from './programs.js';

// The shell is the same engine without a window around each page, at half the cost.
const executablePath =
  process.env.TEST_CHROMIUM ??
  findProgram('chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome');

export const hasChromium = executablePath !== undefined;

/** Starts a headless Chromium that can reach loopback and nothing else. `*.test` is loopback too. */
export async function launchChromium(): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost, EXCLUDE *.localhost',
    ],
  });
}
