import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** Headless Chromium: the one that $CHROMIUM names, or else the first on PATH. Close it when done. */
export function launchBrowser(args = [], options = {}) {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('There is no chromium on PATH: run npm run setup');
  // Playwright's own flags already turn off the browser's background traffic.
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', ...args], ...options });
}
