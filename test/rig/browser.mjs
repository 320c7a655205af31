import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { findOnPath, runNode, runProgram } from './project.mjs';

/** Chromium without its windows and toolbars, which takes an eighth less work. */
const HEADLESS_SHELL = 'chromium-headless-shell';
const PROGRAM_NAMES = [
  HEADLESS_SHELL,
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  `${process.env.PROGRAMFILES}\\Google\\Chrome\\Application\\chrome.exe`,
  `${process.env.LOCALAPPDATA}\\Google\\Chrome\\Application\\chrome.exe`,
];

function findBrowser() {
  const candidates = [
    process.env.CHROME_PATH,
    ...PROGRAM_NAMES.map(findOnPath),
    ...USUAL_PLACES,
    chromium.executablePath(),
  ];
  return candidates.find((candidate) => candidate && existsSync(candidate));
}

/** Finds Chrome or Chromium, or installs one: from apt as root, and otherwise Playwright's own. */
export function installBrowser() {
  if (!findBrowser() && process.getuid?.() === 0 && findOnPath('apt-get')) {
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    runProgram('apt-get', ['update', '-qq'], { env });
    const isOffered = spawnSync('apt-cache', ['show', HEADLESS_SHELL]).status === 0;
    if (isOffered) runProgram('apt-get', ['install', '-y', '-qq', HEADLESS_SHELL], { env });
  }
  if (!findBrowser()) runNode(['node_modules/playwright-core/cli.js', 'install', 'chromium']);
  const found = findBrowser();
  if (!found) throw new Error('No Chrome or Chromium was found. Set CHROME_PATH to one.');
  return found;
}

/** A headless browser that can reach nothing but loopback. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: installBrowser(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--host-resolver-rules=MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}
