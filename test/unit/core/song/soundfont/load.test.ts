import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { InputError } from '../../../../../core/model/diagnostic';
import { loadSoundFont } from '../../../../../core/song/soundfont/load';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { mixed, peakOf, pitchOf } from '../../../../support/signal';
import { tinySoundFont } from '../../../../support/soundfont';

const RATE = 32_728;
/** Made by `sox -n -r 44000 -c 1 -C 3 sine.ogg synth 400s sine 440 vol 0.9`. */
const vorbis = new Uint8Array(readFileSync(path.join(import.meta.dirname, 'sine.ogg')));
const FORMAT = { audio: { sampleRate: RATE }, midi: { keyOffset: 0 } };

/** With a huge number this far into the first chunk of a kind. */
function claiming(bytes, id, offset) {
  const at = Buffer.from(bytes).indexOf(id) + offset;
  return bytes.fill(0x7f, at, at + 4);
}

function pitchOfKey60(factory, controls = {}, standIns = {}) {
  const synth = factory(FORMAT, { steering: { standIns } });
  for (const [controller, value] of Object.entries(controls)) synth.control(0, controller, value);
  synth.noteOn(0, 60, 100);
  return Math.round(pitchOf(mixed(synth, 4000).left, RATE));
}

it.each([
  ['SF2', {}],
  ['SF3', { vorbis }],
  ['DLS', { dls: true }],
])('picks the programs, banks and kit of an %s file', async (_name, options) => {
  const factory = await loadSoundFont(tinySoundFont(options));
  const pitches = [{}, { program: 1 }, { bank: 1 }, { program: 128 }].map((set) =>
    pitchOfKey60(factory, set),
  );
  expect(pitches).toEqual([60, 72, 67, 67]);
  expect(pitchOfKey60(factory, { program: 1 }, { 0: 'drums' })).toBe(84);
  expect(pitchOfKey60(factory, { program: 1 }, { 0: 'piano' })).toBe(60);
});

it('keeps a drum track’s own program if there is no kit', async () => {
  const factory = await loadSoundFont(tinySoundFont({ kit: false }));
  expect(pitchOfKey60(factory, { program: 1 }, { 0: 'drums' })).toBe(72);
});

it('reads a DLS file whose instruments have no names', async () => {
  const text = Buffer.from(tinySoundFont({ dls: true })).toString('latin1');
  expect(pitchOfKey60(await loadSoundFont(Buffer.from(text.replaceAll('INAM', 'ICMT'), 'latin1')))).toBe(60);
});

it('reads a view into a larger buffer', async () => {
  const padded = Buffer.concat([Buffer.alloc(3), tinySoundFont()]);
  expect(pitchOfKey60(await loadSoundFont(padded.subarray(3)))).toBe(60);
});

it('works with no more globals than an audio worklet has', async () => {
  const entry = path.resolve(import.meta.dirname, '../../../../../core/song/soundfont/load.ts');
  const [bundle] = buildSync({
    entryPoints: [entry],
    bundle: true,
    write: false,
    globalName: 'loaded',
  }).outputFiles;
  const load = runInNewContext(`${bundle.text}; loaded.loadSoundFont`, { console });
  expect(pitchOfKey60(await load(tinySoundFont({ vorbis })))).toBe(60);
});

it.each([
  [new Uint8Array(), /not a SoundFont/],
  [tinySoundFont().subarray(0, 500), /cut short: it has 500 of/],
  [tinySoundFont().fill(0x41, 12, 16), /damaged/],
  [claiming(tinySoundFont({ dls: true }), 'INAM', 4), /chunk at 0x\w+ runs past/],
  [claiming(tinySoundFont({ dls: true }), 'art2', 12), /more connections/],
  [claiming(tinySoundFont({ dls: true }), 'insh', 8), /more regions/],
  [claiming(tinySoundFont(), 'phdr', 70), /claims zones/],
])('says what is wrong with a bad file (%#)', async (bytes, message) => {
  const error = await loadSoundFont(bytes).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

it('is silent for a sample that reaches outside the file', async () => {
  const bytes = Buffer.from([...tinySoundFont(), 0]);
  bytes.writeUInt32LE(100_000, bytes.indexOf('shdr') + 32);
  const synth = (await loadSoundFont(bytes))(FORMAT, { steering: { standIns: {} } });
  synth.noteOn(0, 60, 100);
  expect(peakOf(mixed(synth, 1000).left)).toBe(0);
});

it('does not hang on an absurd pitch', async () => {
  const synth = (await loadSoundFont(tinySoundFont()))(FORMAT, { steering: { standIns: {} } });
  synth.control(0, 'bend', 1000);
  synth.noteOn(0, 127, 100);
  expect(peakOf(mixed(synth, 1000).left)).toBeGreaterThan(0);
});

it('refuses a damaged file or plays it within full scale', async () => {
  const damaged = mutationsOf(tinySoundFont(), tinySoundFont({ dls: true }), tinySoundFont({ vorbis }));
  const property = fc.asyncProperty(damaged, async (bytes) => {
    const factory = await loadSoundFont(bytes).catch(
      (error) => void expect(error).toBeInstanceOf(InputError),
    );
    if (!factory) return;
    const synth = factory(FORMAT, { steering: { standIns: { 1: 'drums' } } });
    synth.control(2, 'program', 1);
    for (const track of [0, 1, 2]) synth.noteOn(track, 60, 100);
    expect(peakOf(mixed(synth, 1000).left)).toBeLessThanOrEqual(1);
  });
  await fc.assert(property, fuzzOptions(200));
});
