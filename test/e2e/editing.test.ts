import { describe, expect, it } from 'vitest';
import { EditorPage } from '../rig/editor-page.mjs';
import { assembleText } from '../support/assembly';
import { AUDIBLE, expectPlaying, textOf, useWorkbench } from '../support/workbench';

const source = (...lines) => ['Tune:', ...lines, 'jump Tune', ''].join('\n');
const tune = (...lines) => assembleText(source(...lines));
const PLAIN = ['volume 100', 'cn4 100, 96', 'en4 100, 96'];
const [VOLUME, FIRST_NOTE] = [0x1c, 0x1e];
const session = useWorkbench({
  files: {
    'a-plain.sseq': tune(...PLAIN),
    'a-saved.sseq': tune(...PLAIN),
    'a-reshaped.sseq': tune(...PLAIN),
    'a-text.smft': source(...PLAIN),
  },
});
const press = (keys) => session.workbench.page.keyboard.press(keys);

async function openEdited(name) {
  const editor = await session.open(name);
  await editor.goTo(FIRST_NOTE);
  await editor.type('dn4 100, 384');
  await textOf(editor.row(FIRST_NOTE)).toContain('dn4 100, 384');
  await session.workbench.waitForDirty(true);
  return editor;
}

describe('editing in the list', () => {
  it('changes a command, undoes, redoes and saves', async () => {
    const editor = await openEdited('a-saved.sseq');
    await press('ControlOrMeta+z');
    await textOf(editor.row(FIRST_NOTE)).toContain('cn4 100, 96');
    await session.workbench.waitForDirty(false);
    await press('ControlOrMeta+Shift+z');
    await session.workbench.waitForDirty(true);
    await press('ControlOrMeta+s');
    await session.workbench.waitForDirty(false);
    expect(session.read('a-saved.sseq')).toEqual(tune('volume 100', 'dn4 100, 384', 'en4 100, 96'));
  });

  it('inserts, transposes, pastes, deletes and overwrites bytes', async () => {
    const editor = await session.open('a-reshaped.sseq');
    await editor.goTo(FIRST_NOTE);
    await press('n');
    await editor.draft.fill('gn4 90, 24');
    await press('Enter');
    await textOf(editor.selectedRows).toContain('gn4 90, 24');
    await press('Alt+ArrowUp');
    await textOf(editor.selectedRows).toContain('gs4 90, 24');
    await press('ControlOrMeta+c');
    await press('ControlOrMeta+v');
    await expect.poll(() => editor.list.getByText('gs4', { exact: true }).count()).toBe(2);
    await editor.goTo(FIRST_NOTE);
    await press('Delete');
    await textOf(editor.row(FIRST_NOTE)).toContain('gs4');
    await editor.byte(VOLUME + 1).click();
    await press('Enter');
    await editor.draft.fill('40');
    await press('Enter');
    await textOf(editor.row(VOLUME)).toContain('volume 64');
    await editor
      .byte(VOLUME + 2)
      .and(editor.view.locator('.cursor'))
      .waitFor();
    await press('ControlOrMeta+s');
    await session.workbench.waitForDirty(false);
    expect(session.read('a-reshaped.sseq')).toEqual(
      tune('volume 64', 'gs4 90, 24', 'gs4 90, 24', 'en4 100, 96'),
    );
  });

  it('refuses what cannot be stored, and keeps what was typed', async () => {
    const editor = await session.open('a-plain.sseq');
    await editor.goTo(VOLUME);
    await editor.type('volume 300');
    await textOf(editor.view.locator('.refusal')).toContain('300');
    expect(await editor.draft.inputValue()).toBe('volume 300');
    await session.workbench.waitForDirty(false);
  });

  it('is heard at once while the song plays', async () => {
    const editor = await session.open('a-plain.sseq');
    await editor.button('Play').click();
    await expectPlaying(editor);
    await editor.goTo(VOLUME);
    await editor.type('volume 0');
    await expect.poll(() => editor.peak()).toBeLessThan(AUDIBLE / 10);
    await press('ControlOrMeta+z');
    await expectPlaying(editor);
  });

  it('puts back what was cut, where it was', async () => {
    const editor = await session.open('a-plain.sseq');
    await editor.goTo(FIRST_NOTE);
    await press('ControlOrMeta+x');
    await textOf(editor.row(FIRST_NOTE)).toContain('en4');
    await press('ControlOrMeta+v');
    await textOf(editor.row(FIRST_NOTE)).toContain('cn4');
  });

  it('holds the list still for typing while the song plays', async () => {
    const editor = await session.open('first-light.sseq');
    await editor.button('Play').click();
    await expectPlaying(editor);
    await editor.goTo('Track6');
    await press('n');
    await editor.draft.fill('mod_');
    const typedAt = await editor.seconds();
    await expect.poll(() => editor.seconds()).toBeGreaterThan(typedAt + 6);
    const second = await editor.view.locator('.draft-hint code').nth(1).textContent();
    await press('ArrowDown');
    await press('Tab');
    expect(await editor.draft.inputValue()).toBe(`${second} `);
  });

  it('selects what an undo or redo changes', async () => {
    const editor = await openEdited('a-plain.sseq');
    await editor.goTo(VOLUME);
    await press('ControlOrMeta+z');
    await expect.poll(() => editor.selectedBytes.allTextContents()).toEqual(['3C', '64', '60']);
    await editor.goTo(VOLUME);
    await press('ControlOrMeta+Shift+z');
    await expect.poll(() => editor.selectedBytes.allTextContents()).toEqual(['3E', '64', '83', '00']);
  });

  it('goes to the song of an archive that an undo changes', async () => {
    const editor = await session.open('sound_data.sdat');
    const current = editor.view.locator('.song[aria-selected=true]');
    await editor.list.getByText('tempo', { exact: true }).click();
    await editor.type('tempo 90');
    await session.workbench.waitForDirty(true);
    await editor.view.getByRole('option', { name: /SEQ_VICTORY/ }).click();
    await expect.poll(() => editor.seconds('.length')).toBeLessThan(30);
    await press('ControlOrMeta+z');
    await textOf(current).toContain('SEQ_FIRST_LIGHT');
    await editor.list.getByText('Tempo: 112 BPM').waitFor();
  });

  it('reverts', async () => {
    const editor = await openEdited('a-plain.sseq');
    await session.workbench.command('File: Revert File');
    await textOf(editor.row(FIRST_NOTE)).toContain('cn4 100, 96');
    await session.workbench.waitForDirty(false);
  });

  it('keeps unsaved work through a hot exit', async () => {
    const { workbench } = session;
    await openEdited('a-plain.sseq');
    await workbench.waitForBackup();
    await workbench.reload();
    await textOf(new EditorPage(workbench.view).row(FIRST_NOTE)).toContain('dn4 100, 384');
    await workbench.waitForDirty(true);
    expect(session.read('a-plain.sseq')).toEqual(tune(...PLAIN));
  });
});

describe('assembly text', () => {
  it('documents a mnemonic on hover', async () => {
    const { page } = session.workbench;
    await session.workbench.openText('a-text.smft');
    await expect
      .poll(async () => {
        await page.mouse.move(0, 0);
        await page.locator('.view-line span span', { hasText: /^volume$/ }).hover();
        return page
          .locator('.monaco-hover:visible')
          .innerText({ timeout: 3000 })
          .catch(() => '');
      })
      .toMatch(/C1/);
  });

  it('is previewed as it is typed, keeping the last good song through an error', async () => {
    const { workbench } = session;
    await workbench.openText('a-text.smft');
    await workbench.command('Bytescore: Preview');
    const editor = new EditorPage(workbench.view);
    await editor.button('Play').click();
    await expectPlaying(editor);
    await workbench.page.locator('.view-line', { hasText: 'en4' }).click();
    await press('End');
    await workbench.page.keyboard.insertText('\nbn5 100');
    await editor.view.locator('.stale').waitFor();
    await workbench.page.keyboard.insertText(', 12');
    await editor.list.getByText('bn5', { exact: true }).waitFor();
    await editor.list.locator('.labels', { hasText: 'Tune:' }).waitFor();
    await editor.view.locator('.stale').waitFor({ state: 'detached' });
    await expectPlaying(editor);
  });
});

describe('a C header', () => {
  it('opens a song from its lens, read-only', async () => {
    const { workbench } = session;
    await workbench.openText('song.h');
    await workbench.page.locator('.codelens-decoration a').first().click();
    const editor = new EditorPage(workbench.view);
    await editor.view.getByText('Read-only').waitFor();
    await editor.button('Play').click();
    await expectPlaying(editor);
  });
});
