import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { launchBrowser } from '../rig/browser.mjs';
import { EditorPage, listenToSpeakers } from '../rig/editor-page.mjs';
import { ROOT } from '../rig/project.mjs';
import { Workbench } from '../rig/workbench.mjs';
import { expectPlaying } from '../support/workbench';

async function printedAddress(output) {
  for await (const line of createInterface(output)) if (line.startsWith('http')) return line;
  throw new Error('It ended without printing an address.');
}

it('`npm start` prints a loopback address at which an example opens and plays', async () => {
  const start = spawn(process.execPath, ['test/rig/start.mjs', '--web'], {
    cwd: ROOT,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => start.kill());
  const address = await printedAddress(start.stdout);
  expect(new URL(address).hostname).toBe('127.0.0.1');

  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const workbench = new Workbench(await browser.newPage());
  await listenToSpeakers(workbench);
  await workbench.load(address);
  const editor = new EditorPage(workbench.view);
  await editor.button('Play').click();
  await expectPlaying(editor);
});
