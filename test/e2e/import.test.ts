import { existsSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { perform } from '../../core/song/analysis/perform';
import { patchedNotes } from '../../core/kit/instruments/usage';
import { Dialogs } from '../rig/dialogs.mjs';
import { EditorPage } from '../rig/editor-page.mjs';
import { loop, midiOf, note, program, text } from '../support/imports';
import { looseSong } from '../support/songs';
import { AUDIBLE, expectPlaying, textOf, useWorkbench } from '../support/workbench';

const tune = (...keys) =>
  midiOf([
    [
      text(0, '<b>Lead</b>', 'trackName'),
      program(0, 99),
      loop(0, 768),
      ...keys.map((key, index) => note(96 * index, 90, key)),
    ],
  ]);

const session = useWorkbench({ files: { 'a-tune.mid': tune(60, 64, 67, 72, 67, 64) } });

function saved() {
  if (!existsSync(session.workbench.pathOf('a-tune.sseq'))) return [];
  const performance = perform(looseSong('sseq', session.read('a-tune.sseq')));
  return Array.from(patchedNotes(performance), ([{ key }, { program }]) => `${key} on ${program}`);
}

it('imports a MIDI file, maps an instrument by ear, saves, and follows a change in the DAW', async () => {
  const { workbench } = session;
  const { view } = workbench;
  const dialogs = new Dialogs(workbench);
  const editor = new EditorPage(view);
  const part = view.locator('.parts tbody').first();
  await dialogs.explorerMenu(['a-tune.mid'], 'Import MIDI…');
  await dialogs.pick('Import a-tune.mid', 'Nintendo DS SSEQ');
  await editor.button('Choose its instruments…').click();
  await dialogs.pick('Instruments for a-tune.mid', 'first-light.sbnk');
  await textOf(part).toMatch(/<b>Lead<\/b>.*not in the bank.*all silent/);

  const instrument = view.getByRole('combobox', { name: 'Instrument of part 1' });
  await instrument.selectOption('8');
  await textOf(part).not.toContain('silent');
  await instrument.press('ArrowDown');
  await expect
    .poll(() =>
      editor
        .button('Hear part 1')
        .click()
        .then(() => editor.peak()),
    )
    .toBeGreaterThan(AUDIBLE);
  await view.getByRole('spinbutton', { name: 'Semitones to transpose part 1' }).press('ArrowUp');
  await view.locator('.import-bar[aria-busy=false]').waitFor();
  await editor.button('Play').click();
  await expectPlaying(editor);
  expect(saved()).toEqual([]);

  await editor.button('Save…').click();
  await dialogs.file('Save a-tune.mid');
  await expect.poll(saved).toEqual([61, 65, 68, 73, 68, 65].map((key) => `${key} on 33`));

  await editor.button('Save a-tune.sseq').waitFor();
  await workbench.closeEditors();
  await dialogs.explorerMenu(['a-tune.mid'], 'Import MIDI…');
  await textOf(editor.summary).toContain('6 notes');
  // A watcher takes a moment to start, and misses what happens before that.
  const exportAgain = () => writeFileSync(workbench.pathOf('a-tune.mid'), tune(60, 62));
  await expect
    .poll(() => (exportAgain(), editor.summary.textContent()), { interval: 1000 })
    .toContain('2 notes');
  await instrument.press('ControlOrMeta+s');
  await expect.poll(saved).toEqual(['61 on 33', '63 on 33']);
});
