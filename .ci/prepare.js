// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work in a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';

const run = (command) => execSync(command, { stdio: 'inherit' });
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const isInstalled = Object.keys({ ...dependencies, ...devDependencies }).every((it) =>
  existsSync(`node_modules/${it}`),
);
if (!isInstalled) run('npm ci --include=dev --no-audit --no-fund');

const sources = ['tsup.config.ts', ...readdirSync('src', { recursive: true }).map((path) => `src/${path}`)];
if (Math.max(...sources.map(changedAt)) > changedAt('dist/index.d.cts')) run('npm run build');
