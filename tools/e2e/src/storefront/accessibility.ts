import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';

export const PHONE = { width: 360, height: 740 };
export const DESKTOP = { width: 1280, height: 800 };

/** Runs axe on the page as it stands, which must not scroll sideways either. */
export async function expectAccessible(page: Page): Promise<void> {
  await page.waitForLoadState();
  // With scripts off no timer fires, and axe only uses them to yield.
  await page.evaluate(`if (matchMedia('(scripting: none)').matches) {
    window.setTimeout = (run, delay) => void (delay || Promise.resolve().then(run));
  }`);
  // Unlike a script tag, this is not held back by the content security policy.
  await page.evaluate(`if (!window.axe) { ${axe.source} }`);
  const { violations } = await page.evaluate<axe.AxeResults>(
    `axe.run({ resultTypes: ['violations'], preload: false }).then(({ violations }) => ({ violations }))`,
  );
  const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  expect(found, page.url()).toEqual([]);
  const overflow = await page.evaluate('document.documentElement.scrollWidth - innerWidth');
  expect(overflow, page.url()).toBeLessThanOrEqual(0);
}
