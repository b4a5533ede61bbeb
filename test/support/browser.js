import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const candidates = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));

export const chromiumPath = candidates.find(existsSync);

if (!chromiumPath) {
  if (process.env.REQUIRE_BROWSER) throw new Error('REQUIRE_BROWSER is set, but there is no Chromium on the PATH.');
  process.stderr.write('Skipped the browser tests: there is no Chromium on the PATH.\n');
}

export async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: chromiumPath, args: ['--disable-gpu', '--disable-quic'] });
}
