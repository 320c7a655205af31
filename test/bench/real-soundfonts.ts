// Debian's SoundFonts in the editor, and how soon a pressed key sounds. Memory is read from /proc, so it needs Linux.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Player } from '../../core/song/playback/player';
import { startRun } from '../../core/song/playback/start-run';
import { timelineOf } from '../../core/song/playback/timeline';
import { withGuessedStandIns } from '../../core/song/playback/guess-stand-ins';
import { splitSoundFont } from '../../core/song/soundfont/split';
import { Dialogs } from '../rig/dialogs.mjs';
import { EditorPage, listenToSpeakers } from '../rig/editor-page.mjs';
import { packageExtension, VSIX } from '../rig/project.mjs';
import { startWorkbench } from '../rig/workbench.mjs';
import { realSoundFont, suppliedSoundFont } from '../support/soundfont';
import { median, report } from './measure';
import { bytesOf } from './songs';

const FONTS = ['FluidR3_GM.sf2', 'MuseScore_General_Lite.sf3'].flatMap((name) => realSoundFont(name) ?? []);
const BLOCK = 128;
const SECONDS = 20;
const KEY_PRESSES = 5;

/** Each block counts with its best of three runs from the start, which leaves out the other work of the machine. */
async function benchBlocks(font, { song: own, performance: performed }) {
  const song = withGuessedStandIns({ ...own, bank: [] }, performed);
  const partial = await suppliedSoundFont(await splitSoundFont(bytesOf(font)), song);
  const { audio } = song.format;
  const [left, right] = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  const times = new Array(Math.round((SECONDS * audio.sampleRate) / BLOCK)).fill(Infinity);
  for (let run = 0; run < 3; run++) {
    const player = new Player(() => startRun(song, partial.synthFor('song')), audio, timelineOf(performed));
    player.play();
    times.forEach((best, block) => {
      const start = performance.now();
      player.render(left, right);
      times[block] = Math.min(best, performance.now() - start);
    });
  }
  const atMost = Number(((1000 * BLOCK) / audio.sampleRate).toFixed(1));
  report(`${path.basename(font)}: slowest block`, Math.max(...times), 'ms', { atMost });
}

/** Of all the browser's pages, in MB, once their garbage is collected. */
async function pagesMemory({ page }) {
  await page.requestGC();
  const session = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const sizeOf = ({ id }) => /RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1] / 1024;
  return processInfo.filter(({ type }) => type === 'renderer').reduce((sum, one) => sum + sizeOf(one), 0);
}

/** Runs in the page. Resolves to the milliseconds from the next key press to the first sample that is not silence. */
function timeKeyToSound() {
  const samples = new Float32Array(256);
  globalThis.keyToSound = new Promise((resolve) => {
    const watch = ({ timeStamp }) => {
      const timer = setInterval(() => {
        globalThis.speakerTap?.getFloatTimeDomainData(samples);
        if (!samples.some((sample) => Math.abs(sample) > 1e-5)) return;
        clearInterval(timer);
        resolve(performance.now() - timeStamp);
      });
    };
    addEventListener('keydown', watch, { capture: true, once: true });
  });
}

async function keyToSound(workbench, editor, key) {
  await editor.evaluate(() => {
    if (globalThis.speakerTap) globalThis.speakerTap.fftSize = 256;
  });
  await editor.evaluate(timeKeyToSound);
  await workbench.page.keyboard.down(key);
  const time = await editor.evaluate(() => globalThis.keyToSound);
  await workbench.page.keyboard.up(key);
  return time;
}

async function untilSuspended(editor) {
  while ((await editor.audioState()) !== 'suspended') await new Promise((resolve) => setTimeout(resolve, 50));
}

async function benchKeys(workbench) {
  const editor = new EditorPage(await workbench.open('first-light.sbnk'));
  await editor.view.getByRole('slider', { name: 'Keys and zones' }).focus();
  const times = [];
  for (let press = 0; press < KEY_PRESSES; press++) {
    await untilSuspended(editor);
    times.push(await keyToSound(workbench, editor, 'a'));
  }
  report('A key of the Instruments view sounds', median(times), 'ms', {
    atMost: 100,
    note: `first: ${times[0].toFixed(0)}`,
  });
  await workbench.closeEditors();
}

/** From the answer to the dialog until Space, pressed as soon as the page names the SoundFont, has given sound. */
async function choiceToSound(workbench, editor, font, isRecent) {
  const dialogs = new Dialogs(workbench);
  await editor.view.locator('.text-button.sound').click();
  await dialogs.pick('Bank for', isRecent ? path.basename(font) : 'Browse');
  if (!isRecent) await dialogs.file('Choose Bank', font);
  const start = performance.now();
  await editor.view.locator('.sound .soundFont').waitFor();
  await editor.list.focus();
  await keyToSound(workbench, editor, 'Space');
  return performance.now() - start;
}

async function benchChoice(workbench, font) {
  for (const [index, name] of ['first.sseq', 'next.sseq'].entries()) {
    const editor = new EditorPage(await workbench.open(`${FONTS.indexOf(font)}-${name}`));
    await untilSuspended(editor);
    const before = await pagesMemory(workbench);
    const what = `${path.basename(font)}, ${index === 0 ? 'the first time' : 'the next song in another tab'}`;
    report(`${what}: choice to sound`, await choiceToSound(workbench, editor, font, index > 0), 'ms', {
      atMost: index === 0 ? 5000 : 1000,
    });
    while ((await editor.seconds()) < 10 || (await editor.view.locator('.banner').count()) > 0)
      await new Promise((resolve) => setTimeout(resolve, 500));
    await editor.list.press('Space');
    report(`${what}: more memory for the page`, (await pagesMemory(workbench)) - before, 'MB', {
      atMost: 150,
    });
  }
  await workbench.closeEditors();
}

/** On the two long DS songs that have the most programs. */
export async function benchRealSoundFonts(songs) {
  console.log('\nReal SoundFonts, and keys');
  const programsOf = ({ performance: { controls } }) =>
    new Set(controls.filter(({ controller }) => controller === 'program').map(({ value }) => value)).size;
  const long = songs.get('sseq').filter(({ performance: { seconds } }) => seconds > SECONDS);
  const [first, next = first] = long.toSorted((a, b) => programsOf(b) - programsOf(a));
  console.log(`${first.title} has ${programsOf(first)} programs, and ${next.title} has ${programsOf(next)}.`);
  for (const font of FONTS) await benchBlocks(font, first);
  packageExtension();
  const files = FONTS.flatMap((_, at) => [
    [`${at}-first.sseq`, first.song.bytes],
    [`${at}-next.sseq`, next.song.bytes],
  ]);
  const workbench = await startWorkbench({ vsix: VSIX, files: Object.fromEntries(files) });
  try {
    await listenToSpeakers(workbench);
    await benchKeys(workbench);
    for (const font of FONTS) await benchChoice(workbench, font);
  } finally {
    await workbench.stop();
  }
}
