import { describe, expect, it } from 'vitest';
import { startWebWorkbench } from '../rig/web-workbench.mjs';
import { analysedExample, expectPlaying, textOf, useWorkbench } from '../support/workbench';

const session = useWorkbench({}, startWebWorkbench);

describe('the browser entry, in a virtual workspace', () => {
  it('opens a song with its bank, explains it, plays it and saves an edit', async () => {
    const { listing } = await analysedExample('first-light.sseq');
    const tempo = listing.rows.find(({ opcode }) => opcode.mnemonic === 'tempo');
    let editor = await session.open('first-light.sseq');
    await textOf(editor.view.locator('.sound')).toContain('first-light.sbnk');
    await editor.row(tempo.offset).locator('.mnemonic').hover();
    await textOf(editor.hover).toContain(tempo.opcode.doc.split('. ')[0]);
    await editor.button('Play').click();
    await expectPlaying(editor);

    await editor.goTo(tempo.offset);
    await editor.type('tempo 140');
    await session.workbench.waitForDirty(true);
    await editor.list.press('ControlOrMeta+s');
    await session.workbench.waitForDirty(false);
    await session.workbench.closeEditors();
    editor = await session.open('first-light.sseq');
    expect(await editor.row(tempo.offset).textContent()).toContain('140 BPM');
  });

  it('debugs a song', async () => {
    const { page } = session.workbench;
    const editor = await session.open('victory.sseq');
    const row = editor.list.locator('.row.kind-note').first();
    await row.locator('.gutter').click();
    await row.locator('.breakpoint').waitFor();
    await page.keyboard.press('F5');
    await row.and(editor.view.locator('.stopped')).waitFor();
    await page.locator('.debug-variables .monaco-list-row', { hasText: 'tick' }).waitFor();
    await page.keyboard.press('Shift+F5');
    await editor.view.locator('.row.stopped').waitFor({ state: 'detached' });
    await session.workbench.command('View: Show Explorer');
  });
});
