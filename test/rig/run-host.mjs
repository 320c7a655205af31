// Runs test/host in the extension host of the workbench, on the present dist/. An argument picks tests by title.
import { rmSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { launchBrowser } from './browser.mjs';
import { buildHostSuite } from './host-suite.mjs';
import { ROOT } from './project.mjs';
import { examplesWorkspace, startServer } from './server.mjs';
import { scratchFolder } from './workbench.mjs';

const GIVE_UP_MS = 10 * 60_000;
/** The workbench's own complaints about native modules and services that this rig goes without. */
const NOISE = /^%c|vsda|spdlog|watchdog|^\[Extension Host\] *$/;

const home = scratchFolder();
const suite = await buildHostSuite(process.argv[2]);
const server = await startServer({ home });
const browser = await launchBrowser();
try {
  const page = await browser.newPage();
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  await page.exposeFunction('codeAutomationExit', (status) => finish(status));
  await page.exposeFunction('codeAutomationLog', (_level, parts) => {
    if (!NOISE.test(String(parts[0]))) console.log(...parts);
  });
  const payload = { extensionDevelopmentPath: server.uriOf(ROOT), extensionTestsPath: server.uriOf(suite) };
  await page.goto(server.urlOf(examplesWorkspace(home), payload), { timeout: 120_000 });
  process.exitCode = await Promise.race([finished, delay(GIVE_UP_MS, 1, { ref: false })]);
} finally {
  await browser.close();
  server.stop();
  for (const scratch of [home, suite]) rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
