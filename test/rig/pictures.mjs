// Takes the pictures of the walkthrough and the manual, from the examples, on the present dist/.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { EditorPage } from './editor-page.mjs';
import { ROOT } from './project.mjs';
import { startWorkbench } from './workbench.mjs';

/** The walkthrough shows a picture at about half the window's width, so a wider one could not be read. */
const SMALL = { width: 930, height: 640 };
const LARGE = { width: 1440, height: 860 };
/** Milliseconds for fonts, song lengths and the roll to be drawn. */
const SETTLING = 1500;
const WEBP_QUALITY = 70;
const VERSE = ['tempo 120', 'prg 0', 'Verse:', 'cn4 100, 48', 'en4 100, 48', 'gn4 100, 96', 'jump Verse'];

const workbench = await startWorkbench({
  files: { 'verse.smft': VERSE.map((line) => (line.endsWith(':') ? line : `    ${line}`)).join('\n') },
  settings: {
    'workbench.colorTheme': 'Default Dark Modern',
    'breadcrumbs.enabled': false,
    'editor.minimap.enabled': false,
  },
});
const { page } = workbench;
const devtools = await page.context().newCDPSession(page);
const editor = new EditorPage(workbench.view);

/** Opens a file, has `pose` arrange the editors, and saves them alone. */
async function picture(file, size, name, pose) {
  await page.setViewportSize(LARGE);
  await (name.endsWith('.smft') ? workbench.openText(name) : workbench.open(name));
  await workbench.command('View: Close Primary Side Bar');
  await page.setViewportSize(size);
  await delay(SETTLING);
  await pose();
  await delay(SETTLING);
  const clip = await page.locator('.part.editor').boundingBox();
  // Playwright cannot write WebP, which takes less than half of PNG's room in the package.
  const { data } = await devtools.send('Page.captureScreenshot', {
    format: path.extname(file).slice(1),
    quality: WEBP_QUALITY,
    clip: { ...clip, scale: 1 },
  });
  writeFileSync(path.join(ROOT, file), data, 'base64');
  await page.keyboard.press('Escape');
  await workbench.closeEditors();
  await workbench.command('View: Show Explorer');
}

const step = (id, name, pose) => picture(`extension/media/walkthrough/${id}.webp`, SMALL, name, pose);

try {
  await picture('docs/editor.png', LARGE, 'first-light.sseq', async () => {
    await editor.goTo('Track0_Sub1');
    await editor.selectedRows.locator('.mnemonic').hover();
  });
  await step('listen', 'first-light.sseq', () => editor.goTo('Track0_Sub1'));
  await step('archives', 'sound_data.sdat', () =>
    editor.view
      .getByRole('option', { name: /SEQ_FIRST_LIGHT/ })
      .click({ button: 'right', position: { x: 150, y: 10 } }),
  );
  await step('consoles', 'night-drive.seq', () => editor.list.press('PageDown'));
  await step('write', 'verse.smft', async () => {
    await workbench.command('Bytescore: Preview');
    await editor.list.waitFor();
    await page.mouse.move(0, 0);
  });
  // Last, since the piano roll stays hidden.
  await step('modding', 'sound_data.sdat', async () => {
    await editor.list.press('2');
    await editor.view.getByRole('button', { name: /^Tracks/ }).click();
    await editor.view.getByRole('button', { name: /^In the game/ }).click();
  });
} finally {
  await workbench.stop();
}
