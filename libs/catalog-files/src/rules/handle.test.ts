import { expect, it } from 'vitest';
import { toHandle } from './handle.js';

it.each([
  ['Crème Brûlée™ Set', 'creme-brulee-set'],
  ['Straße İ ½', 'strasse-i-1-2'],
  ['Чайник «Ёж»', 'чайник-ёж'],
  ['Καφές', 'καφές'],
  ['ステンレス水筒 ５００ml', 'ステンレス水筒-500ml'],
  ['绿茶 ❤️', '绿茶'],
  ['보온 물병', '보온-물병'],
  ['น้ำชา', 'น้ำชา'],
  ['हिंदी किताब', 'हिंदी-किताब'],
  ['إبريق شاي', 'إبريق-شاي'],
  ['🧸', 'product'],
])('makes of %s the handle %s', (title, handle) => {
  expect(toHandle(title)).toBe(handle);
});
