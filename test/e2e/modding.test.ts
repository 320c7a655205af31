import { describe, expect, it } from 'vitest';
import { chooseSong } from '../../core/files/choose-song';
import { analyse } from '../../core/song/analysis/analyse';
import { Dialogs } from '../rig/dialogs.mjs';
import { EditorPage } from '../rig/editor-page.mjs';
import { sha256 } from '../support/corpus';
import { midiOf, note } from '../support/imports';
import { applyBps, cartridge, gameSdat, readCartridge } from '../support/modding';
import { openBytes } from '../support/opened';
import { expectPlaying, textOf, useWorkbench } from '../support/workbench';

const KEYS = Array.from({ length: 24 }, (_, index) => 50 + index);
const MIDI = midiOf([KEYS.map((key, index) => note(96 * index, 96, key))]);
const ROM = cartridge({ 'sound.sdat': gameSdat(), 'next.bin': [1, 2, 3] });
const session = useWorkbench({ files: { 'a-game.nds': ROM, 'a-theme.mid': MIDI } });

async function openRom(dialogs) {
  const { view } = session.workbench;
  await dialogs.explorerMenu(['a-game.nds'], 'Open in Bytescore');
  await view.locator('.editor').waitFor();
  return new EditorPage(view);
}

describe('a DS ROM', () => {
  it('takes a MIDI file as a song, which is checked, saved, played and shared as a patch', async () => {
    const { workbench, read } = session;
    const dialogs = new Dialogs(workbench);
    await openRom(dialogs);
    await workbench.command('Bytescore: Replace Song');
    await dialogs.pick('Replace TITLE with', 'a-theme.mid');
    await workbench.view.locator('.import-bar[aria-busy=false]').waitFor();
    // The check may end before the page has loaded.
    await textOf(workbench.view.locator('.import-size')).toContain('will load');
    await new EditorPage(workbench.view).button('Replace Song').click();
    await workbench.page.locator('.tab.active.dirty', { hasText: 'a-game.nds' }).waitFor();

    let editor = new EditorPage(workbench.view);
    const heading = editor.view.getByRole('button', { name: 'In the game' });
    await textOf(editor.summary).toContain('24 notes');
    await textOf(heading).toContain('will load');
    await heading.click();
    const heap = editor.view.getByLabel('Player heap');
    await heap.fill('300');
    await heap.press('Enter');
    await dialogs.notification('the song will not start').waitFor();
    await editor.list.press('ControlOrMeta+z');
    await textOf(heading).toContain('will load');
    expect(await heap.inputValue()).toBe('2000');

    await editor.list.press('ControlOrMeta+s');
    await workbench.waitForDirty(false);
    const saved = read('a-game.nds');
    const { performance } = analyse(chooseSong(await openBytes(saved), 'TITLE').load());
    expect([performance.notes.map(({ key }) => key), readCartridge(saved).faults]).toEqual([KEYS, []]);
    expect(sha256(read('a-game.original.nds'))).toBe(sha256(ROM));

    await workbench.closeEditors();
    editor = await openRom(dialogs);
    await textOf(editor.summary).toContain('24 notes');
    await textOf(heading).toContain('will load');
    await editor.button('Play').click();
    await expectPlaying(editor);
    await workbench.command('Bytescore: Export Patch');
    await dialogs.pick('Patch against a-game.original.nds', 'BPS');
    await dialogs.file('Export Patch');
    await dialogs.notification(`${ROM.length} bytes with the CRC-32`).waitFor();
    expect(sha256(applyBps(ROM, read('a-game.bps')))).toBe(sha256(saved));
  });
});
