import { expect, it } from 'vitest';
import { InputError } from '../../../../../core/model/diagnostic';
import { collect } from '../../../../../core/song/export/job/exported';
import { planWav } from '../../../../../core/song/export/wav';
import { loadSoundFont } from '../../../../../core/song/soundfont/load';
import { readWav } from '../../../../support/exported';
import { note, RATE, scriptedSong, waveSynth } from '../../../../support/scripted-format';
import { peakOf, pitchOf, rmsOf } from '../../../../support/signal';
import { tinySoundFont } from '../../../../support/soundfont';

const bytesOf = async (song, options) => collect((await planWav(song, options)).render());
const wavOf = async (song, options) => readWav(await bytesOf(song, options));
const tone = (i) => 0.5 * Math.sin((2 * Math.PI * 440 * i) / RATE);
/** Half a second, then a loop of one and a half. */
const looping = scriptedSong([], { loopStart: 100, synth: () => waveSynth(tone) });
const standIns = { 0: 'sine-wave', 1: 'sine-wave' };

it.each([undefined, 44_100, 48_000])(
  'writes loops, a fade and the loop point at rate %s',
  async (sampleRate) => {
    const { rate, seconds, left, loop } = await wavOf(looping, { loops: 2, fadeSeconds: 1, sampleRate });
    const stretch = (from, to) => left.subarray(Math.round(from * rate), Math.round(to * rate));
    expect([rate, seconds]).toEqual([sampleRate ?? RATE, 4.5]);
    expect(loop).toEqual({ count: 1, first: 2 * rate, last: 3.5 * rate - 1 });
    expect(pitchOf(stretch(1, 2), rate)).toBeCloseTo(69, 3);
    expect(peakOf(stretch(3.49, 3.5))).toBeCloseTo(0.5, 2);
    expect(peakOf(stretch(4, 4.01))).toBeCloseTo(0.125, 2);
    expect(peakOf(stretch(4.499, 4.5))).toBe(0);
  },
);

it('has no click where the loop turns, nor where the file goes on past it', async () => {
  // The loop holds 150.75 periods.
  const song = scriptedSong([], {
    loopStart: 100,
    synth: () => waveSynth((i) => 0.5 * Math.sin((2 * Math.PI * 100.5 * i) / RATE)),
  });
  const { left, loop } = await wavOf(song);
  for (const next of [loop.first, loop.last + 1]) {
    const joined = [...left.subarray(loop.last - 300, loop.last + 1), ...left.subarray(next, next + 300)];
    expect(peakOf(joined.slice(1).map((sample, i) => sample - joined[i]))).toBeLessThan(0.02);
  }
});

it('writes an exact length, with the loop point only if a whole turn fits', async () => {
  const loopOf = async (seconds) => (await wavOf(looping, { seconds })).loop?.first;
  expect((await wavOf(looping, { seconds: 0.25 })).frames).toBe(RATE / 4);
  expect([await loopOf(1), await loopOf(2.5), await loopOf(9)]).toEqual([undefined, RATE / 2, 2 * RATE]);
});

it('lets a song that ends ring out, and no longer', async () => {
  const { seconds, left, loop } = await wavOf(
    scriptedSong([note(0, 0, 60, 400)], { standIns: { 0: 'strings' } }),
  );
  expect(seconds).toBeCloseTo(2.45, 1);
  expect(rmsOf(left.subarray(2 * RATE, 2.1 * RATE))).toBeGreaterThan(0.01);
  expect(peakOf(left.subarray(-100))).toBeLessThan(0.001);
  expect(loop).toBeUndefined();
});

it('stops a song that neither ends nor repeats', async () => {
  const { seconds, notices } = await planWav(scriptedSong([], { end: Infinity }));
  expect(seconds).toBe(305);
  expect(notices).toContain('It neither ends nor repeats, so it fades at 5:00.');
});

it('fades a note that is never released', async () => {
  const { seconds, left } = await wavOf(scriptedSong([note(0, 0, 60, 9999)], { standIns }));
  expect([seconds, peakOf(left.subarray(-10))]).toEqual([8, 0]);
});

it('writes tracks that line up and add up to the mix, without the muted', async () => {
  const tracks = [0, 1, 2, 3].map((index) => ({ index, name: `Track ${index}` }));
  const song = scriptedSong([note(0, 0, 60, 50), note(30, 1, 67, 370), note(0, 2, 40, 400)], {
    standIns,
    tracks,
  });
  const plan = await planWav(song, { audibleTracks: 0b1011 });
  expect(plan.tracks).toEqual(tracks.slice(0, 2));
  const read = async (track) => readWav(await collect(plan.render(undefined, track))).left;
  const [mix, first, second] = await Promise.all([undefined, 0, 1].map(read));
  expect([first.length, second.length]).toEqual([mix.length, mix.length]);
  expect(Math.min(peakOf(first), peakOf(second))).toBeGreaterThan(0.05);
  expect(peakOf(mix.map((sample, i) => sample - first[i] - second[i]))).toBeLessThan(2 / 32768);
});

it('takes out a console’s offset, except from raw output, which stops with the song', async () => {
  const encodeRaw = (left, _right, count) =>
    Uint8Array.from(left.subarray(0, count), (sample) => 256 * sample);
  const audio = { channels: 1, hasOffset: true, stopsAtEnd: true, encodeRaw };
  const song = scriptedSong([], { audio, synth: () => waveSynth((i) => (i < 100 ? 0 : 0.5)) });
  const { channels, left } = await wavOf(song);
  expect([channels.length, peakOf(left.subarray(RATE))]).toEqual([1, 0]);
  const raw = await bytesOf(song, { raw: true, seconds: 10 });
  expect([raw.length, raw[99], raw[100], raw.at(-1)]).toEqual([2 * RATE, 0, 128, 128]);
});

it('plays guessed drums, and says that the sound is a stand-in', async () => {
  const beat = Array.from({ length: 32 }, (_, i) => note(10 * i, 0, i % 2 ? 38 : 36, 5));
  const marked = await bytesOf(scriptedSong(beat, { standIns: { 0: 'drums' } }));
  expect(Buffer.compare(await bytesOf(scriptedSong(beat)), marked)).toBe(0);
  expect((await planWav(scriptedSong(beat))).notices).toEqual([expect.stringMatching(/stand-in/)]);
});

it('plays a SoundFont', async () => {
  const song = scriptedSong([note(0, 0, 60, 400)], { standIns: { 0: 'drums' } });
  const plan = await planWav(song, {}, undefined, await loadSoundFont(tinySoundFont()));
  const { left, seconds } = readWav(await collect(plan.render()));
  expect(pitchOf(left.subarray(0, RATE), RATE)).toBeCloseTo(84, 1);
  expect(seconds).toBeCloseTo(2, 1);
  expect(plan.notices).toEqual([]);
});

it('makes a long file a little at a time', async () => {
  const { size, chunks } = (await planWav(looping, { seconds: 3600 })).render();
  expect(size).toBeGreaterThan(3600 * RATE * 4);
  let count = 0;
  for await (const chunk of chunks) {
    expect(chunk.length).toBeLessThanOrEqual(65_536);
    if (++count === 3) break;
  }
  expect(count).toBe(3);
});

it.each([
  { seconds: 0 },
  { seconds: 1e6 },
  { loops: 0 },
  { fadeSeconds: -1 },
  { sampleRate: 1.5 },
  { raw: true, sampleRate: 44_100 },
])('refuses %o', async (options) => {
  await expect(planWav(looping, options)).rejects.toThrow(InputError);
});
