import type { Locator } from 'playwright-core';

export async function tabTo(target: Locator): Promise<void> {
  const focused = target.and(target.page().locator(':focus'));
  await target.waitFor();
  for (let presses = 0; (await focused.count()) === 0; presses++) {
    if (presses === 40) throw new Error(`The Tab key does not reach ${String(target)}.`);
    await target.page().keyboard.press('Tab');
  }
}

export async function pressByKeyboard(target: Locator): Promise<void> {
  await tabTo(target);
  await target.page().keyboard.press('Enter');
}
