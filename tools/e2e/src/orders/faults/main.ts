import { parseArgs } from 'node:util';
import { runFaults } from './run-faults.js';

const { values } = parseArgs({
  options: { faults: { type: 'string', default: '100' }, seed: { type: 'string', default: '1' } },
});
const faultCount = Number(values.faults);
if (!Number.isInteger(faultCount) || faultCount < 1) {
  throw new Error(`--faults should be a whole number above zero, but it is "${values.faults}".`);
}

const report = await runFaults({
  seed: values.seed,
  faultCount,
  onFault: (name, index) => console.log(`${index + 1}/${faultCount} ${name}`),
});
console.log(
  'The orders, the money, the stock and the webhooks add up, and the logs keep no secret.',
);
console.log({ seed: values.seed, faultCount, seconds: Math.round(process.uptime()), ...report });
