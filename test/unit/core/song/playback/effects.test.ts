import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { ALL_TRACKS } from '../../../../../core/model/engine';
import { perform } from '../../../../../core/song/analysis/perform';
import { planWav } from '../../../../../core/song/export/wav';
import { Player } from '../../../../../core/song/playback/player';
import { startRun } from '../../../../../core/song/playback/start-run';
import { timelineOf } from '../../../../../core/song/playback/timeline';
import { assembleText } from '../../../../support/assembly';
import { exampleBytes, sha256 } from '../../../../support/corpus';
import { readWav } from '../../../../support/exported';
import { songAmong } from '../../../../support/opened';
import { peakOf, rmsOf } from '../../../../support/signal';

const RATE = 44100;
const OPTIONS = { volume: 1, speed: 1, audibleTracks: ALL_TRACKS, loop: false };

/** Each has a short note on channel 0, and ends `rest` later, in 96ths of a second. `releasedBy` is in seconds. */
const CONSOLES = [
  {
    stem: 'night-drive',
    companions: ['ton', 'exb'],
    releasedBy: 1.75,
    blip: (rest) =>
      `.format saturn|.resolution 48|.tempo 500000|bank 0, 0, 0|program 0, 3, 0|note 0, 72, 127, 9, 0|pan 1, 64, ${rest}|end`,
  },
  {
    stem: 'harbour-waltz',
    companions: ['vab', 'bytescore.json'],
    releasedBy: 1.5,
    blip: (rest) =>
      `.format psx|.resolution 48|program 0, 21|note 0, 72, 127|wait 9|off 0, 72|wait ${rest - 9}|end`,
  },
];

function rendered(run, seconds, block = 4096) {
  const [left, right] = [0, 1].map(() => new Float32Array(Math.round(seconds * RATE)));
  for (let at = 0; at < left.length; at += block)
    run.render(left, right, at, Math.min(block, left.length - at));
  return left;
}

async function wavOf(song, options) {
  const chunks = [];
  for await (const chunk of (await planWav(song, options)).render().chunks) chunks.push(chunk);
  return readWav(concatBytes(chunks));
}

describe.each(CONSOLES)('the effects of $stem', ({ stem, companions, releasedBy, blip }) => {
  const files = Object.fromEntries(
    ['seq', ...companions].map((end) => [`a.${end}`, exampleBytes(`${stem}.${end}`)]),
  );
  const example = () => songAmong(files, 'a.seq');
  const blipSong = (rest) =>
    songAmong({ ...files, 'a.seq': assembleText(blip(rest).replaceAll('|', '\n')) }, 'a.seq');
  /** By then the note itself has died away. */
  const TAIL_AT = 1.2;

  it('are a fair share of the sound, and do not make it clip', async () => {
    const [wet, dry] = await Promise.all(
      [false, true].map(async (isDry) => (await wavOf(await example(), { seconds: 12, dry: isDry })).left),
    );
    const share = (rmsOf(wet.map((sample, at) => sample - dry[at])) / rmsOf(wet)) ** 2;
    expect(share).toSatisfy((value) => value > 0.03 && value < 0.4);
    expect(peakOf(wet)).toBeLessThan(0.98);
  });

  it('are the same in blocks of any size', async () => {
    const song = await example();
    expect(sha256(rendered(startRun(song), 2, 37))).toBe(sha256(rendered(startRun(song), 2)));
  });

  it('get nothing from a muted track', async () => {
    const run = startRun(await blipSong(400));
    run.hear(0b10);
    expect(peakOf(rendered(run, 2))).toBe(0);
  });

  it.each([
    ['a seek', (run) => run.skipTo(run.position + 1)],
    [
      'being switched off and on',
      (run) => (run.hear(ALL_TRACKS, true), rendered(run, 0.01), run.hear(ALL_TRACKS)),
    ],
  ])('keep no tail after %s', async (_, interrupt) => {
    const run = startRun(await blipSong(400));
    rendered(run, TAIL_AT);
    expect(peakOf(rendered(run, 0.3))).toBeGreaterThan(0.001);
    interrupt(run);
    expect(peakOf(rendered(run, 1))).toBe(0);
  });

  it("are waited for at a song's end, in a file and in the player", async () => {
    const song = await blipSong(96 * releasedBy);
    const [wet, dry] = [await wavOf(song), await wavOf(song, { dry: true })];
    const whole = rendered(startRun(song), 12);
    expect(dry.seconds).toBeCloseTo(releasedBy, 2);
    expect(peakOf(whole.subarray(dry.frames))).toBeGreaterThan(0.001);
    expect(peakOf(whole.subarray(wet.frames))).toBeLessThan(0.0005);
    expect(wet.seconds).toBeLessThan(9);

    const player = new Player(() => startRun(song), song.format.audio, timelineOf(perform(song)));
    const block = new Float32Array(512);
    let frames = 0;
    player.configure(OPTIONS);
    for (player.play(); player.status().playing; frames += block.length) player.render(block, block.slice());
    expect(frames / RATE).toBeCloseTo(wet.seconds, 1);
  });

  it.each([1, 2])("let a WAV file's loop join without a click, after %i turns", async (loops) => {
    const { channels, loop } = await wavOf(await example(), { loops, fadeSeconds: 0.1 });
    for (const samples of channels) {
      const usualStep = samples[loop.first] - samples[loop.first - 1];
      expect(samples[loop.first] - samples[loop.last]).toBeCloseTo(usualStep, 2);
    }
  });
});
