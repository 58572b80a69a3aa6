import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { cartSettings } from '@pannier/cart/settings';
import { gatewaySettings } from '@pannier/gateway/settings';
import { publicSettings, serviceSettings } from '@pannier/graphql-server';
import { productSettings } from '@pannier/product/settings';
import { format } from 'prettier';
import { expect, it } from 'vitest';
import type { ZodType } from 'zod';

type Shape = Record<string, ZodType>;

const PAGE = fileURLToPath(new URL('../../../../docs/settings.md', import.meta.url));
const LIMITS = await readFile(PAGE.replace(/settings\.md$/, 'limits.md'), 'utf8');

const subgraphs = pick(productSettings, (name) => name in cartSettings);
const tables: Record<string, Shape> = {
  shared: serviceSettings,
  public: publicSettings,
  gateway: pick(gatewaySettings, (name) => !(name in serviceSettings || name in publicSettings)),
  subgraphs: pick(subgraphs, (name) => !(name in serviceSettings)),
  product: pick(productSettings, (name) => !(name in subgraphs)),
  cart: pick(cartSettings, (name) => !(name in subgraphs || name in publicSettings)),
};

it('docs/settings.md lists the settings as the code has them (vitest -u rewrites it)', async () => {
  let page = await readFile(PAGE, 'utf8');
  for (const [name, shape] of Object.entries(tables)) {
    const table = new RegExp(`(?<=<!-- generated: ${name} -->\\n)\\n(\\|.*\\n)*`);
    expect(page).toMatch(table);
    page = page.replace(table, () => `\n${toTable(shape)}\n`);
  }
  await expect(await format(page, { parser: 'markdown' })).toMatchFileSnapshot(PAGE);
});

function pick(shape: Shape, keeps: (name: string) => boolean): Shape {
  return Object.fromEntries(Object.entries(shape).filter(([name]) => keeps(name)));
}

function toTable(shape: Shape): string {
  const rows = Object.entries(shape).map(([name, setting]) => {
    expect(setting.description, `${name} has no description`).toBeTruthy();
    return `| \`${name}\` | ${toDefault(name, setting.safeParse(undefined).data)} | ${setting.description} |\n`;
  });
  return `| Variable | Default | Meaning |\n| --- | --- | --- |\n${rows.join('')}`;
}

/** A number that the page on limits gives is checked there, and not repeated. */
function toDefault(name: string, value: unknown): string {
  const limit = LIMITS.split('\n').find((line) => line.includes(`\`${name}\``));
  if (limit && typeof value === 'number') {
    const forms = [value.toLocaleString('en'), `${value / 1000} s`, `${value / 2 ** 20} MiB`];
    expect(
      forms.some((form) => limit.includes(` ${form} `)),
      limit,
    ).toBe(true);
    return '[See Limits](limits.md)';
  }
  const text = String(typeof value === 'boolean' ? Number(value) : (value ?? ''));
  return text && `\`${text}\``;
}
