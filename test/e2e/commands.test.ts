import { parseMidi } from 'midi-file';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { openFile } from '../../core/files/open-file';
import { EMPTY_FOLDER } from '../../core/model/archive';
import { buildSdat } from '../../examples/build/sdat';
import { Dialogs } from '../rig/dialogs.mjs';
import { EditorPage } from '../rig/editor-page.mjs';
import { ROOT } from '../rig/project.mjs';
import { exampleBytes } from '../support/corpus';
import { assemble } from '../support/songs';
import { tinySoundFont } from '../support/soundfont';
import { textOf, useWorkbench } from '../support/workbench';

/** Of the theme Dark Modern. The toolkit's own is darker. */
const THEME_BUTTON = 'rgb(0, 120, 212)';

const tune = (...notes) =>
  assemble(['Start:', ...notes.map((note) => `${note} 100, 48`), 'jump Start'].join('\n'), { format: 'sseq' })
    .bytes;

const SHORT = tune('cn4', 'en4');
const LONGER = tune('cn4', 'dn4', 'en4');
const FIRST_NOTE = 0x1c;
const bank = (name) => ({ name, bytes: exampleBytes('first-light.sbnk').slice(), waveArchives: [0] });
const ARCHIVE = buildSdat({
  sequences: [
    { name: 'TITLE', bytes: tune('gn3'), bank: 0 },
    { name: 'FIELD', bytes: tune('an3', 'bn3'), bank: 1 },
  ],
  banks: [bank('BANK_TITLE'), bank('BANK_FIELD')],
  waveArchives: [{ name: 'WAVES', bytes: exampleBytes('first-light.swar') }],
});
const FILES = {
  'a-lone.sseq': SHORT,
  'a-longer.sseq': LONGER,
  'a-watched.sseq': SHORT,
  'a-game.sdat': ARCHIVE,
  'a-gene.seq': '>gene\nGATTACAGATTACA\n',
  'a-text.smft': 'Start:\ncn4 100, 48\nen4 100, 48\njump Start\n',
  'a-tiny.sf2': tinySoundFont(),
};

const session = useWorkbench({ files: FILES, viewport: { width: 1440, height: 1200 } });
const { open, read } = session;
let bench;
let dialogs;

beforeAll(() => {
  bench = session.workbench;
  dialogs = new Dialogs(bench);
});
beforeEach(() => dialogs.clearNotifications());

const sound = () => textOf(bench.view.locator('.sound'));
const notesOf = (name) =>
  parseMidi(read(name))
    .tracks.flat()
    .filter(({ type }) => type === 'noteOn');
const insertedLines = () => bench.page.locator('.monaco-diff-editor .editor.modified .line-insert');

/** Outside the workspace, so that the Explorer keeps its rows. */
function emptyFolder(name) {
  mkdirSync(bench.pathOf(`../${name}`));
  return {
    path: bench.pathOf(`../${name}`) + path.sep,
    names: () => readdirSync(bench.pathOf(`../${name}`)).sort(),
  };
}

async function changeFirstNote(editor, statement) {
  await editor.goTo(FIRST_NOTE);
  await editor.type(statement);
  await bench.waitForDirty(true);
}

describe('choosing', () => {
  it('takes a bank from an archive, a SoundFont or the stand-in, and remembers it', async () => {
    await open('a-lone.sseq');
    await sound().toContain('stand-in');
    await bench.view.locator('.sound').click();
    await dialogs.titled('Bank for a-lone');
    // The page can take the focus at any moment, and the question must outlast that.
    await bench.view.locator('.status-bar .summary').click();
    await bench.screenshot('choose-bank');
    await dialogs.pick('Bank for a-lone', 'a-game.sdat');
    await dialogs.pick('Banks in a-game.sdat', 'BANK_FIELD');
    await sound().toContain('BANK_FIELD');

    await bench.closeEditors();
    await open('a-lone.sseq');
    await sound().toContain('BANK_FIELD');
    for (const [choice, shown] of [
      ['a-tiny.sf2', 'a-tiny.sf2'],
      ['Automatic', 'stand-in'],
    ]) {
      await bench.command('Bytescore: Choose Bank');
      await dialogs.pick('Bank for a-lone', choice);
      await sound().toContain(shown);
    }
  });

  it('overrides the format until told to detect it again', async () => {
    const formatName = () => textOf(bench.view.locator('.format-name'));
    await open('a-lone.sseq');
    await bench.command('Bytescore: Choose Format');
    await dialogs.pick('Format of a-lone.sseq', 'LeapFrog SYN');
    await formatName().toContain('LeapFrog');
    await bench.closeEditors();
    await open('a-lone.sseq');
    await formatName().toContain('LeapFrog');
    await bench.command('Bytescore: Choose Format');
    await dialogs.pick('Format of a-lone.sseq', 'Detect');
    await formatName().toContain('SSEQ');
  });

  it('hands a foreign file to the default editor', async () => {
    const view = await bench.open('a-gene.seq');
    await textOf(view.locator('.failure')).toContain('DNA');
    const colourOf = (button) => getComputedStyle(button).backgroundColor;
    await expect
      .poll(() => view.getByText('Reopen in the default editor').evaluate(colourOf))
      .toBe(THEME_BUTTON);
    await bench.screenshot('foreign-file');
    await view.getByText('Reopen in the default editor').click();
    await bench.page.locator('.view-line', { hasText: 'GATTACA' }).waitFor();
    await expect.poll(() => bench.page.locator('.tab').count()).toBe(1);
  });
});

describe('exporting', () => {
  it('writes the song on the page, with the options chosen', async () => {
    await open('a-lone.sseq');
    await bench.command('Bytescore: Export MIDI…');
    await dialogs.pick('Export MIDI', 'Loops');
    await dialogs.enter('Loops', '3');
    await dialogs.row('Loops3').waitFor();
    await bench.screenshot('export-options');
    await dialogs.box.press('Enter');
    expect(await dialogs.file('Export MIDI', bench.pathOf('../three.mid'))).toBe(bench.pathOf('a-lone.mid'));
    await dialogs.notification('Exported three.mid').waitFor();
    expect(notesOf('../three.mid')).toHaveLength(6);
  });

  it('leaves out muted tracks', async () => {
    const editor = await open('first-light.sseq');
    await editor.list.press('s');
    await bench.command('Bytescore: Export MIDI…');
    await dialogs.row('without the tracks that are muted').click();
    await dialogs.file('Export MIDI', bench.pathOf('../solo.mid'));
    await dialogs.notification('Exported solo.mid').waitFor();
    expect(new Set(notesOf('../solo.mid').map(({ channel }) => channel)).size).toBe(1);
  });

  it('goes through the files selected in the Explorer, past a bad one and round those in the way', async () => {
    const out = emptyFolder('batch');
    writeFileSync(`${out.path}FIELD.wav`, 'mine');
    await dialogs.explorerMenu(['a-game.sdat', 'a-gene.seq', 'a-text.smft'], 'Export WAV');
    await dialogs.pick('Export WAV', 'Export');
    await dialogs.file('Export WAV to a Folder', out.path);
    await dialogs.pick('already has FIELD.wav', 'Keep both');
    const done = dialogs.notification('Exported 3 files to batch. 1 failed.');
    await done.getByRole('button', { name: 'Show Report' }).click();
    await bench.page.locator('.view-line', { hasText: 'DNA' }).waitFor();
    await bench.screenshot('export-report');
    expect(out.names()).toEqual(['FIELD.wav', 'FIELD_2.wav', 'TITLE.wav', 'a-text.wav']);
    expect(readFileSync(`${out.path}FIELD.wav`, 'latin1')).toBe('mine');
    expect(readFileSync(`${out.path}FIELD_2.wav`, 'latin1')).toMatch(/^RIFF/);
  });

  it('closes its question when it is cancelled', async () => {
    const out = emptyFolder('asked');
    writeFileSync(`${out.path}TITLE.wav`, 'mine');
    await dialogs.explorerMenu(['a-game.sdat'], 'Export WAV');
    await dialogs.pick('Export WAV', 'Export');
    await dialogs.file('Export WAV to a Folder', out.path);
    await dialogs.titled('already has TITLE.wav');
    await dialogs.notification('Exporting 2 songs').getByRole('button', { name: 'Cancel' }).click();
    await dialogs.notification('Cancelled. Nothing was written.').waitFor();
    expect(out.names()).toEqual(['TITLE.wav']);
  });

  it('can be cancelled, and leaves nothing', async () => {
    const out = emptyFolder('cancelled');
    await open('first-light.sseq');
    await bench.command('Bytescore: Export WAV');
    await dialogs.pick('Export WAV', 'Loops');
    await dialogs.enter('Loops', '50');
    await dialogs.pick('Export WAV', 'Sample rate');
    await dialogs.pick('Sample rate', '48 kHz');
    await dialogs.pick('Export WAV', 'Export');
    await dialogs.file('Export WAV', `${out.path}long.wav`);
    const progress = dialogs.notification(/Exporting first-light.*\d%/);
    await progress.getByRole('button', { name: 'Cancel' }).click();
    await dialogs.notification('Cancelled. Nothing was written.').waitFor();
    expect(out.names()).toEqual([]);
  });
});

describe('the members of an archive', () => {
  it('are extracted one song at a time, or all together', async () => {
    const [one, all] = [emptyFolder('one'), emptyFolder('all')];
    const view = await bench.open('a-game.sdat');
    await view.getByRole('option', { name: 'FIELD' }).click();
    await sound().toContain('BANK_FIELD');
    await bench.command('Bytescore: Extract Song');
    await dialogs.file('Extract FIELD', one.path);
    await dialogs.notification(/Extracted \d files to one/).waitFor();
    expect(read('../one/FIELD.sseq')).toEqual(tune('an3', 'bn3'));

    await dialogs.explorerMenu(['a-game.sdat'], 'Extract All');
    await dialogs.file('Extract All', all.path);
    await dialogs.notification('files to all.').waitFor();
    expect(all.names()).toEqual(expect.arrayContaining(['FIELD.sseq', 'TITLE.sseq']));
  });

  it('can be replaced by a sequence of their format', async () => {
    const editor = await open('a-game.sdat');
    await bench.command('Bytescore: Replace Song');
    await dialogs.pick('Replace TITLE with', 'Browse');
    await dialogs.file('Replace TITLE with', bench.pathOf('night-drive.seq'));
    await dialogs.notification('file is needed here').waitFor();

    await bench.command('Bytescore: Replace Song');
    await dialogs.pick('Replace TITLE with', 'a-longer.sseq');
    await textOf(editor.summary).toContain('3 notes');
    await bench.waitForDirty(true);
    await bench.command('File: Save');
    await bench.waitForDirty(false);
    const { songs } = await openFile({ name: 'a-game.sdat', bytes: read('a-game.sdat') }, EMPTY_FOLDER);
    expect(songs.map((song) => song.load().bytes)).toEqual([LONGER, tune('an3', 'bn3')]);
  });
});

describe('assembly text', () => {
  it('is assembled into a file that opens', async () => {
    await bench.openText('a-text.smft');
    await bench.command('Bytescore: Assemble');
    expect(await dialogs.file('Assemble', bench.pathOf('../made.sseq'))).toBe(bench.pathOf('a-text.sseq'));
    await dialogs.notification('Assembled made.sseq').getByRole('button', { name: 'Open' }).click();
    await textOf(new EditorPage(bench.view).summary).toContain('2 notes');
    expect(read('../made.sseq')).toEqual(SHORT);
  });

  it('is not assembled while it has an error', async () => {
    await bench.openText('a-text.smft');
    await bench.page.keyboard.insertText('nonsense\n');
    await bench.command('Bytescore: Assemble');
    await dialogs.notification('a-text.smft was not assembled. Line 1').waitFor();
  });

  it('made from a song of an archive is previewed with its bank, before and after saving', async () => {
    const view = await bench.open('a-game.sdat');
    await view.getByRole('option', { name: 'FIELD' }).click();
    await sound().toContain('BANK_FIELD');
    await bench.command('Bytescore: Open as Assembly');
    await bench.page.locator('.view-line', { hasText: 'bn3' }).waitFor();
    await bench.command('Bytescore: Preview');
    await bench.page.locator('.tab', { hasText: 'Preview FIELD.smft' }).waitFor();
    await sound().toContain('BANK_FIELD');
    await bench.page.keyboard.press('ControlOrMeta+s');
    await expect.poll(() => readdirSync(bench.workspace)).toContain('FIELD.smft');
    const saved = bench.page.locator('.monaco-editor[data-uri$="FIELD.smft"]:not([data-uri^="untitled"])');
    await saved.locator('.view-line', { hasText: 'bn3' }).click();
    await bench.page.keyboard.press('End');
    await bench.page.keyboard.insertText('\ngs5 100, 48');
    await bench.view.getByRole('option', { name: 'gs5' }).waitFor();
    await bench.screenshot('assembly-preview');
  });

  it('starts from a template, with a preview that survives a reload', async () => {
    const hasNotes = () => textOf(new EditorPage(bench.view).summary).toMatch(/[1-9]\d* (notes|bytes)/);
    await bench.command('Bytescore: New Sequence');
    await dialogs.pick('New Sequence', 'saturn');
    await dialogs.file('New Sequence');
    await hasNotes();
    expect(readFileSync(bench.pathOf('new-song.bsasm'), 'utf8')).toMatch(/^\.format saturn/);
    await bench.reload();
    await hasNotes();
  });
});

describe('comparing', () => {
  const git = (...args) => execFileSync('git', args, { cwd: bench.workspace, stdio: 'pipe' });

  it('shows an inserted note as one line', async () => {
    await open('a-lone.sseq');
    await bench.command('Bytescore: Compare with…');
    await dialogs.pick('Compare a-lone.sseq with', 'a-longer.sseq');
    await expect.poll(() => insertedLines().count()).toBe(1);
    await bench.screenshot('compare');
  });

  it('finds the committed version', async () => {
    const editor = await open('a-lone.sseq');
    await bench.command('Bytescore: Compare with the Committed Version');
    await dialogs.notification('not in a Git repository').waitFor();

    git('init');
    git('add', 'a-lone.sseq');
    git(
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.invalid',
      'commit',
      '--no-gpg-sign',
      '-m',
      'Add',
    );
    await bench.command('Bytescore: Compare with the Committed Version');
    await dialogs.notification('is the same as the committed version').waitFor();
    await changeFirstNote(editor, 'fs4 100, 48');
    await bench.command('Bytescore: Compare with the Committed Version');
    await expect.poll(() => insertedLines().count()).toBe(1);
  });

  it('finds the committed version when git turns it into text', async () => {
    const cli = `"${process.execPath}" "${path.join(ROOT, 'dist/cli.js')}"`.replaceAll('\\', '/');
    git('config', 'diff.bytescore.textconv', `${cli} disasm`);
    writeFileSync(bench.pathOf('.git/info/attributes'), '*.sseq diff=bytescore\n');
    await changeFirstNote(await open('a-lone.sseq'), 'fs4 100, 48');
    await bench.command('Bytescore: Compare with the Committed Version');
    await expect.poll(() => insertedLines().count()).toBe(1);
  });
});

describe('a file', () => {
  it('reloads when it changes on disk, unless it has unsaved work', async () => {
    const editor = await open('a-watched.sseq');
    writeFileSync(bench.pathOf('a-watched.sseq'), LONGER);
    await textOf(editor.summary).toContain('3 notes');

    await changeFirstNote(editor, 'fs4 100, 48');
    writeFileSync(bench.pathOf('a-watched.sseq'), SHORT);
    await dialogs.notification('has changed on disk').waitFor();
    await textOf(editor.row(FIRST_NOTE)).toContain('fs4');
    await bench.command('File: Save');
    const refusal = dialogs.notification('a-watched.sseq was not saved');
    await refusal.waitFor();
    await bench.screenshot('save-conflict');
    await bench.waitForDirty(true);
    expect(read('a-watched.sseq')).toEqual(SHORT);

    await refusal.getByRole('button', { name: 'Overwrite' }).click();
    await bench.waitForDirty(false);
    expect(read('a-watched.sseq')).toEqual(tune('fs4', 'dn4', 'en4'));
  });

  it('is saved under another name with its chosen bank, and then by itself', async () => {
    const editor = await open('a-watched.sseq');
    await bench.command('Bytescore: Choose Bank');
    await dialogs.pick('Bank for a-watched', 'first-light.sbnk');
    await changeFirstNote(editor, 'gs4 100, 48');
    await bench.command('File: Save As');
    await dialogs.file('Save As', bench.pathOf('copy.sseq'));
    await bench.page.locator('.tab.active:not(.dirty)', { hasText: 'copy.sseq' }).waitFor();
    await sound().toContain('first-light.sbnk');
    expect(read('copy.sseq')[FIRST_NOTE]).toBe(68);

    await bench.command('File: Toggle Auto Save');
    await editor.goTo(FIRST_NOTE);
    await editor.type('an4 100, 48');
    await expect.poll(() => read('copy.sseq')[FIRST_NOTE]).toBe(69);
    await bench.waitForDirty(false);
    await bench.command('File: Toggle Auto Save');
  });

  it('has two views that stay in step and take turns to play', async () => {
    await open('a-longer.sseq');
    await bench.command('View: Split Editor Right');
    await expect.poll(() => bench.webviews.count()).toBe(2);
    const [left, right] = [0, 1].map(
      (index) => new EditorPage(bench.webviews.nth(index).contentFrame().frameLocator('#active-frame')),
    );
    await left.button('Show: Hex').click();
    await left.goTo(FIRST_NOTE + 3);
    await changeFirstNote(right, 'fs4 100, 384');
    await textOf(left.row(FIRST_NOTE)).toContain('fs4');
    expect(await left.selectedBytes.allTextContents()).toEqual(['3E', '64', '30']);
    await left.button('Play').click();
    await left.button('Pause').waitFor();
    await right.button('Play').click();
    await left.button('Play').waitFor();
    await bench.command('Bytescore: Play/Pause');
    await right.button('Play').waitFor();
  });
});

describe('the walkthrough', () => {
  it('opens a copy of an example that has its bank and can be edited', async () => {
    await bench.command('Welcome: Open Walkthrough');
    await bench.pick('Get Started with Bytescore');
    const button = bench.page.getByRole('button', { name: 'Open First Light' });
    await bench.view.getByRole('heading', { name: 'Four views of one song' }).waitFor();
    await expect
      .poll(() => bench.view.getByRole('img').evaluate((image) => image.naturalWidth))
      .toBeGreaterThan(0);
    await bench.screenshot('walkthrough');
    await button.click();
    await bench.page.locator('.tab', { hasText: 'first-light.sseq' }).waitFor();
    await sound().toContain('first-light.sbnk');
    expect(await bench.view.locator('.read-only').count()).toBe(0);

    await bench.command('Bytescore: Export SoundFont…');
    expect(await dialogs.file('Export SoundFont')).toBe(bench.pathOf('first-light.sf2'));
  });
});
