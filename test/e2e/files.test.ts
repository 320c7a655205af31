import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, beforeEach, expect, it } from 'vitest';
import { Dialogs } from '../rig/dialogs.mjs';
import { ATTEMPT, insist } from '../rig/insist.mjs';
import { assembleText } from '../support/assembly';
import { AUDIBLE, textOf, useWorkbench } from '../support/workbench';
import { CARTRIDGE, leapsterRom, sequenceOf } from '../unit/core/formats/leapfrog/support';

const SECOND_NOTE = 0x23;
const tune = sequenceOf('program 53|loop 127|note an4, 100|cartprogram 2|note cn5, 100|program 53|loopend');
const EFFECTS = `#include "../a-sound.sbdl"
#include "../../beyond.sbdl"
@SEQ_TABLE
SE_BLIP = 0: Blip, BANK, 127, 96, 64, 0
SE_SOFT: Blip, BANK, 60, 96, 64, 0
@SEQ_DATA
Blip:
    cn5 127, 48/2
    fin
`;
const session = useWorkbench({
  files: {
    'a-named.sseq': assembleText(`setvar 3, 1\n${'cn4 100, 48\n'.repeat(4)}fin`, {}),
    'a-se/effects.mus': EFFECTS,
    'a-sound.sbdl': '#define BANK 3',
    '../beyond.sbdl': '#define BANK 9',
    'a-one.syn': tune,
    'a-two.syn': tune,
    'a-console.bin': leapsterRom({ programs: { 53: [{}] } }),
    'a-game.bin': leapsterRom({ base: CARTRIDGE, programs: { 2: [{}] } }),
  },
  viewport: { width: 1440, height: 1300 },
});
let bench;
let dialogs;

beforeAll(() => {
  bench = session.workbench;
  dialogs = new Dialogs(bench);
});
beforeEach(() => dialogs.clearNotifications());

it('keeps the names that are given, and a label follows an edit, its undoing and a save', async () => {
  const namesFile = bench.pathOf('a-named.sseq.names.json');
  const stored = () => existsSync(namesFile) && JSON.parse(readFileSync(namesFile, 'utf8')).songs[0];
  const editor = await session.open('a-named.sseq');
  const labelled = () =>
    expect.poll(() =>
      editor.list.locator('.labels:has-text("Chorus") + .row').getAttribute('data-offset').then(Number),
    );
  await editor.goTo(SECOND_NOTE);
  for (const [subject, name] of [
    ['The place', 'Chorus'],
    ['Variable 3', 'danger'],
    ['Track 0', '<i>Lead</i>'],
  ]) {
    await editor.list.press('Shift+F2');
    await dialogs.pick('Give a name to', subject);
    await dialogs.enter(`Name ${subject}`, name);
    await editor.view.getByText(name).first().waitFor();
  }
  await textOf(editor.row(0x1c)).toContain('danger');
  await textOf(editor.view.locator('.track-name')).toBe('<i>Lead</i>');
  await bench.screenshot('names');

  await editor.goTo(SECOND_NOTE - 3);
  await editor.list.press('Delete');
  await labelled().toBe(SECOND_NOTE - 3);
  await bench.command('Undo');
  await labelled().toBe(SECOND_NOTE);
  await bench.command('Redo');
  await labelled().toBe(SECOND_NOTE - 3);
  expect(stored().labels).toMatchObject([{ offset: '0x0023' }]);
  await editor.list.press('ControlOrMeta+s');
  await expect.poll(() => stored().labels).toMatchObject([{ name: 'Chorus', offset: '0x0020' }]);

  writeFileSync(namesFile, readFileSync(namesFile, 'utf8').replace('danger', 'peril'));
  await textOf(editor.row(0x1c)).toContain('peril');
});

it('previews a .mus file, and follows what it includes from within the workspace', async () => {
  await bench.explorerItem('a-se').click();
  await bench.openText('effects.mus');
  await bench.command('Bytescore: Preview');
  await bench.view.getByText('SE_BLIP').first().waitFor();
  const hasBank = (bank, options = {}) => bench.view.getByText(`Bank ${bank}, volume 60`).waitFor(options);
  await hasBank(3);
  // A watcher gives no sign of having started.
  await insist(async () => {
    writeFileSync(bench.pathOf('a-sound.sbdl'), '#define BANK 4');
    await hasBank(4, ATTEMPT);
  });
  await bench.view.getByText('outside the workspace').waitFor();
  await bench.page.locator('.squiggly-warning').waitFor();
});

it('plays every Leapster song of a folder on the dumps that were chosen for one', async () => {
  const sound = () => textOf(bench.view.locator('.sound'));
  await session.open('a-one.syn');
  await sound().toContain('stand-in');
  for (const dump of ['a-game.bin', 'a-console.bin']) {
    await bench.command('Bytescore: Choose Bank');
    await dialogs.pick('Bank for a-one', dump);
    await sound().toContain(dump);
  }
  await bench.closeEditors();
  const editor = await session.open('a-two.syn');
  await sound().toContain('a-console.bin');
  await editor.view.getByText(/Cartridge instrument 2 \(looped sample/).waitFor();
  await editor.list.press('Space');
  await expect.poll(() => editor.peak()).toBeGreaterThan(AUDIBLE);
  await bench.screenshot('leapster');
});
