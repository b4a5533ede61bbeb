import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Builds the package, unless `dist` is newer than all of its source. */
export default function build() {
  const sources = readdirSync('src', { recursive: true }).map((path) => `src/${path}`);
  if (Math.max(...sources.map(changedAt)) > changedAt('dist/index.d.ts')) execSync('npm run build');
}
