// `npm run bench` runs every part; `npm run bench -- peers nest` runs those named.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';

const FLAGS = {
  peers: [],
  classes: [],
  rules: [],
  sizes: ['--expose-gc', '--min-semi-space-size=128', '--max-semi-space-size=128'],
  growth: ['--max-old-space-size=256'],
  heavy: [],
  moved: [],
  nest: [],
  types: [],
  uploads: [],
  weight: [],
};

console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model}`);
for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(FLAGS)) {
  if (!FLAGS[part]) throw new Error(`No part is named ${part}. There are: ${Object.keys(FLAGS).join(', ')}.`);
  console.log(`\n${part}`);
  execFileSync(process.execPath, [...FLAGS[part], `${import.meta.dirname}/${part}.js`], { stdio: 'inherit' });
}
