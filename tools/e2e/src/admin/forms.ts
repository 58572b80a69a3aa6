import type { Locator, Page } from 'playwright-core';
import { button } from './admin-pages.js';

/** Sets each field, by its label. */
export async function fill(
  within: Page | Locator,
  fields: Record<string, string | boolean>,
): Promise<void> {
  for (const [label, value] of Object.entries(fields)) {
    const field = within.getByLabel(label, { exact: true });
    if (typeof value === 'boolean') await field.setChecked(value);
    else if (await field.evaluate(({ tagName }: { tagName: string }) => tagName === 'SELECT'))
      await field.selectOption({ label: value });
    else await field.fill(value);
  }
}

/** Opens a dialog by its button, fills it in, and sends it. */
export async function sendDialog(
  page: Page,
  opener: string,
  fields: Record<string, string | boolean> = {},
): Promise<Locator> {
  await button(page, opener).click();
  const dialog = page.getByRole('dialog');
  await fill(dialog, fields);
  await dialog.locator('button.primary').click();
  return dialog;
}

/** As `sendDialog`, and waits until it is saved. */
export async function saveDialog(...steps: Parameters<typeof sendDialog>): Promise<void> {
  await (await sendDialog(...steps)).waitFor({ state: 'detached' });
}

/** Presses the screen's own Save, and waits for the outcome, good or bad. */
export async function save(page: Page): Promise<void> {
  await button(page, 'Save').click();
  await page.locator('form[aria-busy=false]', { has: button(page, 'Save') }).waitFor();
}

/** The error that a field is marked with. */
export function errorAt(within: Page | Locator, label: string): Promise<string> {
  const field = within
    .getByLabel(label, { exact: true })
    .and(within.locator('[aria-invalid=true]'));
  return field.locator('..').locator('.error').innerText();
}

/** The cells of the row that has this text. */
export async function cellsOf(within: Page | Locator, hasText: string): Promise<string[]> {
  const row = within.locator('tbody tr', { hasText });
  await row.waitFor();
  return row.locator('td:not([data-label=Actions])').allTextContents();
}

/** Ticks the box that a form shows before it replaces or repeats something. */
export function agree(page: Page): Promise<void> {
  return page.locator('.consent input').check();
}

/** The next such mutation is made, but its answer does not arrive. */
export async function loseAnswer(page: Page, mutation: string): Promise<void> {
  let losses = 1;
  await page.route('/graphql', async (route) => {
    if (!route.request().postData()?.includes(mutation) || losses-- <= 0) return route.continue();
    await route.fetch();
    await route.abort();
  });
}
