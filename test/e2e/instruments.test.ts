import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { isSoundFont } from '../../core/song/soundfont/detect';
import { Dialogs } from '../rig/dialogs.mjs';
import { exampleBytes } from '../support/corpus';
import { tinySoundFont } from '../support/soundfont';
import { AUDIBLE, expectPlaying, textOf, useWorkbench } from '../support/workbench';

const session = useWorkbench({
  viewport: { width: 1440, height: 900 },
  files: { 'gm.sf2': tinySoundFont(), 'bus.vh': '`define WIDTH 8\n' },
  settings: { 'bytescore.defaultSoundFont': 'gm.sf2' },
});

const programsOf = ({ view }) => view.getByRole('listbox', { name: 'Programs' });
const fieldOf = ({ view }, name) => view.getByRole('spinbutton', { name });
const expectSilence = (editor) => expect.poll(() => editor.peak()).toBe(0);
const expectSound = (editor) => expect.poll(() => editor.peak(), { interval: 20 }).toBeGreaterThan(AUDIBLE);

async function expectSoundWhileDown(editor, device, key) {
  await expectSilence(editor);
  await device.down(key);
  await expectSound(editor);
  await device.up(key);
}

describe('the Instruments view', () => {
  it("plays a song's instruments from the roll, the keys and a program change", async () => {
    const { keyboard, mouse } = session.workbench.page;
    const editor = await session.open('first-light.sseq');
    await editor.roll.hover({ position: { x: 30, y: 90 } });
    await expectSoundWhileDown(editor, mouse);

    await editor.list.locator('.program-link').first().click();
    await textOf(editor.view.locator('.program-heading')).toMatch(/played by track/);
    await expectSoundWhileDown(editor, keyboard, 'd');
    await editor.view.locator('.key[data-key="61"]').hover();
    await expectSoundWhileDown(editor, mouse);
    await programsOf(editor).press('Escape');
    await editor.roll.waitFor();

    const before = await editor.selectedRows.locator('.statement').textContent();
    await editor.list.press('Enter');
    await programsOf(editor).getByRole('option', { selected: true }).waitFor();
    await editor.draft.press('ArrowDown');
    const typed = await editor.draft.inputValue();
    expect(typed).not.toBe(before);
    await editor.draft.press('Enter');
    await textOf(editor.selectedRows.locator('.statement')).toBe(typed);
  });

  it('edits a loose bank and its waves, with undo, and exports it', async () => {
    const { workbench } = session;
    const dialogs = new Dialogs(workbench);
    const editor = await session.open('first-light.sbnk');
    await editor.button('Export the sample as WAV…').click();
    await dialogs.file('Export Sample', workbench.pathOf('sample.wav'));
    await dialogs.notification('Exported sample.wav').waitFor();

    await fieldOf(editor, 'Pan').fill('0');
    await fieldOf(editor, 'Pan').press('Enter');
    await textOf(editor.view.locator('.zone-facts')).toMatch('100% left');
    await workbench.waitForDirty(true);
    await fieldOf(editor, 'Pan').press('ControlOrMeta+z');
    await workbench.waitForDirty(false);
    await textOf(editor.view.locator('.zone-facts')).toMatch('centre');

    await editor.button('Add a WAV file as a new instrument…').click();
    await dialogs.file('Add Instrument', workbench.pathOf('sample.wav'));
    await editor.view.getByText('The sample is stored as').waitFor();
    const added = await editor.view.locator('.program-heading strong').textContent();
    await workbench.waitForBackup();
    await workbench.reload();
    await textOf(editor.view.locator('.program-heading strong')).toBe(added);
    await workbench.command('File: Save All');
    await workbench.waitForDirty(false);
    for (const name of ['first-light.sbnk', 'first-light.swar'])
      expect(session.read(name).length).toBeGreaterThan(exampleBytes(name).length);

    await workbench.command('Bytescore: Export SoundFont');
    await dialogs.file('Export SoundFont');
    await dialogs.notification('Exported first-light.sf2').waitFor();
    expect(isSoundFont(session.read('first-light.sf2'))).toBe(true);
    for (const name of ['first-light.sbnk', 'first-light.swar'])
      writeFileSync(workbench.pathOf(name), exampleBytes(name));
  });

  it('edits a bank inside an archive', async () => {
    const { workbench } = session;
    const editor = await session.open('sound_data.sdat');
    await editor.button('Instruments').click();
    await fieldOf(editor, 'Root key').fill('48');
    await fieldOf(editor, 'Root key').press('Enter');
    await textOf(editor.view.locator('.zone-facts')).toMatch('root C3');
    await workbench.waitForDirty(true);
    await fieldOf(editor, 'Root key').press('ControlOrMeta+z');
    await workbench.waitForDirty(false);
    await textOf(editor.view.locator('.zone-facts')).not.toMatch('root C3');
  });

  it.each(['night-drive.ton', 'harbour-waltz.vab'])('opens %s by itself', async (name) => {
    const editor = await session.open(name);
    await programsOf(editor).getByRole('option').first().click();
    await expectSoundWhileDown(editor, session.workbench.page.keyboard, 'a');
  });

  it('offers the text editor for a Verilog header', async () => {
    const editor = await session.open('bus.vh');
    await textOf(editor.view.locator('.failure')).toMatch(/plain text.*Reopen in the default editor/);
  });
});

it('plays a song that has no bank on the default SoundFont', async () => {
  const editor = await session.open('lily-pad.syn');
  await textOf(editor.view.locator('.sound')).toMatch('gm.sf2');
  await editor.roll.hover({ position: { x: 30, y: 90 } });
  await expectSoundWhileDown(editor, session.workbench.page.mouse);
  await editor.list.press('Space');
  await expectPlaying(editor);
});
