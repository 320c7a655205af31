import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { withFoundBank } from '../../core/files/banks';
import { chooseSong } from '../../core/files/choose-song';
import { openFile } from '../../core/files/open-file';
import { analyse } from '../../core/song/analysis/analyse';
import { EditorPage, listenToSpeakers } from '../rig/editor-page.mjs';
import { VSIX } from '../rig/project.mjs';
import { startWorkbench } from '../rig/workbench.mjs';
import { diskFolder, exampleBytes, EXAMPLES } from './corpus';

/** Louder than dither or a click's tail, and far quieter than music. */
export const AUDIBLE = 0.01;

/** One workbench with the package installed for a whole test file. Each test starts with no editor open. */
export function useWorkbench(options = {}, start = startWorkbench) {
  const session = {
    workbench: undefined,
    open: async (name) => new EditorPage(await session.workbench.open(name)),
    read: (name) => new Uint8Array(readFileSync(session.workbench.pathOf(name))),
  };
  beforeAll(async () => {
    session.workbench = await start({ vsix: VSIX, viewport: { width: 1440, height: 1100 }, ...options });
    await listenToSpeakers(session.workbench);
  });
  afterEach(async ({ task }) => {
    const { workbench } = session;
    if (task.result.state === 'fail') await workbench.screenshot(`failed ${task.name}`);
    await workbench.page.keyboard.press('Escape');
    await workbench.discardEditors();
  });
  afterAll(() => session.workbench?.stop());
  return session;
}

export const textOf = (locator) => expect.poll(() => locator.textContent());

/** What the editor should be showing for an example. */
export async function analysedExample(name, change = {}) {
  const folder = diskFolder(EXAMPLES);
  const archive = await openFile({ name, bytes: exampleBytes(name) }, folder);
  const song = { ...(await withFoundBank(chooseSong(archive).load(), name, folder)), ...change };
  return { song, ...analyse(song) };
}

export async function expectPlaying(editor, start = () => undefined) {
  // The page keeps watch itself, since a short song can be over between two looks from here.
  const seen = await editor.watchPlaying();
  await start();
  await expect.poll(() => seen.evaluate(({ peak }) => peak)).toBeGreaterThan(AUDIBLE);
  await expect.poll(() => seen.evaluate(({ advance }) => advance)).toBeGreaterThan(5);
  await seen.evaluate(({ timer }) => clearInterval(timer));
}
