// npm run bench [-- CASE...]: measures the built command. docs/performance.md has the method and the figures.
import os from 'node:os';
import { CASES } from './bench/cases.ts';

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
const unknown = names.find((name) => !(name in CASES));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(CASES).join(', ')}.`);
  process.exit(3);
}

console.log(`Node ${process.version}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}\n`);
for (const name of names) {
  for (const { what, value, unit, from, most, least } of (await CASES[name]?.()) ?? []) {
    const met = value <= (most ?? Infinity) && value >= (least ?? 0);
    const target = most === undefined ? `at least ${least}${unit}` : `at most ${most}${unit}`;
    const figure = `${value.toFixed(unit === 'x' ? 2 : 0)}${unit}`;
    console.log(`${met ? 'met   ' : 'MISSED'} ${figure.padStart(7)}  ${what} (${from}; ${target})`);
  }
}
