import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { secondsAt } from '../../core/kit/sequencing/time';
import { buildSdat } from '../../examples/build/sdat';
import { Dialogs } from '../rig/dialogs.mjs';
import { EditorPage } from '../rig/editor-page.mjs';
import { assembleText } from '../support/assembly';
import { exampleBytes } from '../support/corpus';
import { tinySoundFont } from '../support/soundfont';
import { analysedExample, AUDIBLE, expectPlaying, textOf, useWorkbench } from '../support/workbench';

const MARKUP = '<img src=x onerror=alert(1)><b>Boss</b>';
const LONE = assembleText('Tune:\nprg 48\ncn4 100, 192\nen4 100, 192\njump Tune');
const session = useWorkbench({
  files: {
    'a-lone.sseq': LONE,
    'a-font.sseq': LONE,
    'a-many.ssar': assembleText(
      `.format ssar\n.entry Long\n.entry Last\nLong:\n${'cn4 100, 6\n'.repeat(200)}fin\nLast:\ngs7 100, 6\nfin`,
    ),
    'a-tiny.sf2': tinySoundFont(),
    'a-tiny.sf3': tinySoundFont({
      vorbis: readFileSync(new URL('../unit/core/song/soundfont/sine.ogg', import.meta.url)),
    }),
    'a-tiny.dls': tinySoundFont({ dls: true }),
    'a-markup.sdat': buildSdat({
      sequences: [{ name: MARKUP, bytes: assembleText('cn4 100, 48\nfin'), bank: 0 }],
      banks: [{ name: MARKUP, bytes: exampleBytes('first-light.sbnk'), waveArchives: [0] }],
      waveArchives: [{ name: 'WAVES', bytes: exampleBytes('first-light.swar') }],
    }),
  },
});
const expectSilence = (editor) => expect.poll(() => editor.peak()).toBeLessThan(AUDIBLE / 10);

describe('the transport', () => {
  it('plays a lone file on the stand-in, and lets its audio sleep when paused', async () => {
    const editor = await session.open('a-lone.sseq');
    await textOf(editor.view.locator('.sound')).toContain('stand-in');
    await editor.list.press('Space');
    await expectPlaying(editor);
    await editor.list.press('Space');
    await expect.poll(() => editor.audioState()).toBe('suspended');
    expect(await editor.seconds()).toBeGreaterThan(0);
    await editor.button('Stop').click();
    await expect.poll(() => editor.seconds()).toBe(0);
  });

  it.each(['a-tiny.sf2', 'a-tiny.sf3', 'a-tiny.dls'])('plays through the SoundFont %s', async (font) => {
    const editor = await session.open('a-font.sseq');
    await editor.view.locator('.sound').click();
    await new Dialogs(session.workbench).pick('Bank', font);
    await textOf(editor.view.locator('.sound')).toContain(font);
    await editor.button('Play').click();
    await expectPlaying(editor);
    expect(await editor.view.locator('.notice').count()).toBe(0);
  });

  it('takes its keys on opening, and from a drop-down or a variable', async () => {
    const editor = await session.open('first-light.sseq');
    const { keyboard } = session.workbench.page;
    await editor.list.and(editor.view.locator(':focus')).waitFor();
    await editor.view.locator('.variable input').focus();
    await keyboard.press('Space');
    await expectPlaying(editor);
    const speed = editor.view.getByLabel('Speed');
    await speed.press('0');
    await editor.button('Play').waitFor();
    expect(await speed.inputValue()).toBe('1');
  });

  it('mutes and solos tracks', async () => {
    const editor = await session.open('a-lone.sseq');
    await editor.button('Play').click();
    await expectPlaying(editor);
    await editor.button('Mute Track 0').click();
    await expectSilence(editor);
    await editor.button('Solo Track 0').click();
    await expectPlaying(editor);
  });

  it('plays from the selected command', async () => {
    const { listing, performance } = await analysedExample('first-light.sseq');
    const glide = listing.rows.find(({ opcode, tick }) => opcode.mnemonic === 'porta' && tick > 2000);
    const editor = await session.open('first-light.sseq');
    await editor.goTo(glide.offset);
    const pressedAt = Date.now();
    await editor.list.press('Shift+Space');
    await editor.button('Pause').click();
    const played = (await editor.seconds()) - secondsAt(performance, glide.tick);
    expect(played).toBeGreaterThan(-0.1);
    expect(played).toBeLessThan((Date.now() - pressedAt) / 1000 + 0.1);
  });

  it('goes on in a hidden tab, and pauses when another editor starts', async () => {
    const { workbench } = session;
    const first = await session.open('first-light.sseq');
    await first.button('Play').click();
    await expectPlaying(first);
    await workbench.openText('song.h');
    await workbench.open('first-light.sseq');
    await expectPlaying(first);

    const second = await session.open('a-lone.sseq');
    await textOf(second.view.locator('.sound')).toContain('stand-in');
    await second.button('Play').click();
    await workbench.open('first-light.sseq');
    await textOf(first.view.locator('.sound')).toContain('first-light');
    await first.button('Play').waitFor();
    expect(await first.seconds()).toBeGreaterThan(0);
  });
});

describe('the piano roll', () => {
  it('selects the command and bytes of a clicked note, and sounds it', async () => {
    const editor = await session.open('a-lone.sseq');
    const [, second] = await editor.noteSpots();
    await editor.roll.hover({ position: second });
    await textOf(editor.hover).toContain('en4 100, 192');
    await editor.roll.click({ position: second });
    await expect.poll(() => editor.peak(), { interval: 20 }).toBeGreaterThan(AUDIBLE);
    await textOf(editor.selectedRows).toContain('en4 100, 192');
    expect(await editor.selectedBytes.allTextContents()).toEqual(['40', '64', '81', '40']);
    expect(await editor.seconds()).toBe(0);
  });

  it('marks every note that the selected bytes make', async () => {
    const { listing, performance } = await analysedExample('first-light.sseq');
    const theme = listing.labels.find(({ name }) => name === 'Track0_Sub1').offset;
    const made = performance.notes.filter(({ command }) => command === theme).length;
    expect(made).toBeGreaterThan(1);
    const editor = await session.open('first-light.sseq');
    await editor.button('Fit the whole song').click();
    await editor.goTo(theme);
    await editor.byte(theme + 1).click();
    await textOf(editor.summary).toContain(`plays ${made} notes`);
    await expect.poll(async () => (await editor.noteSpots('selection')).length).toBe(made);
  });

  it('seeks from the ruler, with the tracks in their state there, and loops a dragged passage', async () => {
    const editor = await session.open('a-lone.sseq');
    const [first, second] = await editor.noteSpots();
    await editor.roll.click({ position: { x: second.x, y: 8 } });
    await expect.poll(() => editor.seconds()).toBeCloseTo(3, 0);
    await textOf(editor.view.locator('.row.lit')).toContain('en4');
    await expect
      .poll(() => editor.view.locator('.byte.lit').allTextContents())
      .toEqual(['40', '64', '81', '40']);

    const { x, y } = await editor.roll.boundingBox();
    const { mouse } = session.workbench.page;
    await mouse.move(x + first.x, y + 8);
    await mouse.down();
    await mouse.move(x + first.x + 100, y + 8, { steps: 4 });
    await mouse.up();
    await editor.view.getByText(/Looping 0:01\.0/).waitFor();
    await editor.button('Play').click();
    await expect.poll(() => editor.seconds(), { interval: 20 }).toBeGreaterThan(1.25);
    await expect.poll(() => editor.seconds(), { interval: 20 }).toBeLessThan(1.25);
    expect(await editor.seconds()).toBeGreaterThanOrEqual(1);
  });

  it('follows a variable', async () => {
    const steering = { variables: { 0: 1 }, standIns: {} };
    const day = (await analysedExample('first-light.sseq')).performance.notes.length;
    const night = (await analysedExample('first-light.sseq', { steering })).performance.notes.length;
    expect(night).not.toBe(day);
    const editor = await session.open('first-light.sseq');
    await textOf(editor.summary).toContain(`${day} notes`);
    const box = editor.view.locator('.variable input').first();
    await box.fill('1');
    await box.press('Enter');
    await textOf(editor.summary).toContain(`${night} notes`);
    await textOf(editor.view.locator('.variable').first()).toContain('now 1');
  });
});

describe('an archive', () => {
  it('plays a second song from the keyboard, and exports it', async () => {
    const editor = await session.open('sound_data.sdat');
    const songs = editor.view.getByRole('listbox', { name: 'Songs' });
    await textOf(songs.getByRole('option', { name: /SE_CONFIRM/ })).toMatch(/SE_CONFIRM.*\d s/);
    await songs.press('ArrowDown');
    await expectPlaying(editor, () => songs.press('Enter'));
    await textOf(songs.locator('[aria-selected=true]')).toContain('SEQ_VICTORY');

    const dialogs = new Dialogs(session.workbench);
    await editor.button('Export').click();
    await editor.view.getByRole('menuitem', { name: 'Export WAV' }).click();
    await dialogs.pick('Export WAV', 'Export');
    await dialogs.file('Export WAV');
    await dialogs.notification('SEQ_VICTORY.wav').waitFor();
    const wav = Buffer.from(session.read('SEQ_VICTORY.wav'));
    const seconds = wav.length / wav.readUInt32LE(28);
    expect(seconds - (await editor.seconds('.length'))).toSatisfy((tail) => tail > -0.1 && tail < 5);
  });

  it('shows markup in a name as text', async () => {
    const editor = await session.open('a-markup.sdat');
    await textOf(editor.view.locator('.song-name')).toBe(MARKUP);
    await textOf(editor.view.locator('.sound')).toContain(MARKUP);
    expect(await editor.view.locator('img, b').count()).toBe(0);
  });
});

describe('a window reload', () => {
  it('shows an entry of a sequence archive from its start', async () => {
    const editor = await session.open('a-many.ssar');
    await editor.view.getByRole('listbox', { name: 'Songs' }).press('End');
    await editor.list.getByText('gs7', { exact: true }).waitFor();
    await session.workbench.reload();
    await new EditorPage(session.workbench.view).list.getByText('gs7', { exact: true }).waitFor();
  });

  it('keeps the song, the selection, the position and the pane sizes', async () => {
    const { workbench } = session;
    let editor = await session.open('sound_data.sdat');
    await editor.view.getByRole('option', { name: /SEQ_VICTORY/ }).click();
    await expect.poll(() => editor.seconds('.length')).toBeLessThan(30);
    await editor.goTo(0x1c);
    await editor.view.getByRole('slider', { name: 'Position' }).press('ArrowRight');
    await editor.view.getByRole('separator', { name: 'Resize the piano roll' }).press('ArrowDown');
    const state = async () => [
      await editor.view.locator('.song[aria-selected=true] .song-name').textContent(),
      await editor.selectedRows.textContent(),
      await editor.seconds(),
      (await editor.roll.boundingBox()).height,
    ];
    await expect.poll(() => editor.seconds()).toBe(1);
    const before = await state();
    await workbench.reload();
    editor = new EditorPage(workbench.view);
    await expect.poll(state).toEqual(before);
  });
});
