import { parseMidi } from 'midi-file';
import { SoundBankLoader } from 'spessasynth_core';
import { describe, expect, it } from 'vitest';
import { exportMidi } from '../../../../../core/song/export/midi';
import { sampleFiles } from '../../../../../core/song/export/samples';
import { exportSongSoundFont, exportSoundFont } from '../../../../../core/song/export/sf2';
import { layersOf } from '../../../../../core/song/export/sf2/envelope';
import { HAS_FLUIDSYNTH, levelError } from '../../../../support/fluidsynth';
import { bankOf, EXAMPLE_BANKS, exampleSong, songFromText } from '../../../../support/instruments';

const read = ({ bytes }) => SoundBankLoader.fromArrayBuffer(bytes.slice().buffer);
const presetsOf = (exported) =>
  read(exported).presets.map(
    ({ isGMGSDrum, bankMSB, program }) => `${isGMGSDrum ? 128 : bankMSB}:${program}`,
  );
const notesIn = async (song, options) =>
  parseMidi((await exportMidi(song, options)).bytes)
    .tracks.flat()
    .filter(({ type }) => type === 'noteOn');

describe('a SoundFont export', () => {
  it.each(EXAMPLE_BANKS)('of %s has every program, and every sample exactly', async (name) => {
    const { format, bank, instruments } = await bankOf(name);
    const exported = await exportSoundFont(format, { bank });
    expect(exported.bytes).toEqual((await exportSoundFont(format, { bank })).bytes);
    const { presets } = read(exported);
    for (const { program, zones } of instruments.programs) {
      const preset = presets.find((each) => each.program === program && !each.isGMGSDrum);
      for (const { sample, lowestKey } of zones.filter(({ gains }) => gains[0] + gains[1] > 0)) {
        const pcm = sample.pcm();
        const holdsIt = (voice) =>
          pcm.every((value, at) => voice.sample.getAudioData()[at] * 32768 === value);
        expect(preset.getVoiceParameters(lowestKey, 100).some(holdsIt), `program ${program}`).toBe(true);
      }
    }
  });

  it('gives a program that the bank lacks a silent preset, under the number that the MIDI export uses', async () => {
    const exported = await exportSongSoundFont(
      await songFromText('first-light.sbnk', 'prg 130\ncn4 100, 4\nfin'),
    );
    expect(presetsOf(exported)).toEqual(expect.arrayContaining(['0:80', '1:2', '128:0', '128:127']));
    expect(read(exported).presets.find(({ bankMSB }) => bankMSB === 1).zones).toEqual([]);
  });

  it('refuses a song without a bank, and a bank without samples', async () => {
    await expect(exportSongSoundFont(await songFromText([], 'fin'))).rejects.toThrow('no bank');
    const { format, bank } = await bankOf('harbour-waltz.vab');
    const cut = [{ ...bank[0], bytes: bank[0].bytes.subarray(0, 100) }];
    await expect(exportSoundFont(format, { bank: cut })).rejects.toThrow('no samples');
  });

  it('follows two falls with two layers that add up to the whole', () => {
    const layers = layersOf({ attack: 0, decay: 100, sustain: 20, fade: 5, release: 50 }, true);
    expect(layers.map(({ gain }) => gain)).toEqual([0.1, 0.9]);
    expect(layers[0].envelope).toMatchObject({ hold: 0.2, decay: 5, sustain: Infinity });
  });

  it.skipIf(!HAS_FLUIDSYNTH).each(['first-light.sseq', 'harbour-waltz.seq', 'night-drive.seq'])(
    'sounds within 1 dB of %s in fluidsynth',
    async (name) => expect((await levelError(await exampleSong(name), 15)).error).toBeLessThan(1),
  );
});

describe('the MIDI file of a pair', () => {
  it('keeps 16 tracks on one port, with their programs', async () => {
    const others = Array.from({ length: 15 }, (_, index) => `opentrack ${index + 1}, Part\n`).join('');
    const song = await songFromText(
      'first-light.sbnk',
      `alloctrack 0xFFFF\n${others}Part:\nprg 8\ncn4 100, 4\nfin`,
    );
    const { bytes, notices } = await exportMidi(song, { withSoundFont: true });
    const changes = parseMidi(bytes)
      .tracks.flat()
      .filter(({ type }) => type === 'programChange');
    expect(new Set(changes.map(({ channel }) => channel)).size).toBe(16);
    expect(notices).toEqual([]);
    expect(presetsOf(await exportSongSoundFont(song))).toContain('128:8');
  });

  it('strikes a tied note again once its sample has run out', async () => {
    const tied = (program) =>
      songFromText(
        'first-light.sbnk',
        `prg ${program}\nnotewait_off\ntieon\ncn2 100, 0\nwait 400\ncn2 100, 0\nwait 9\nfin`,
      );
    expect(await notesIn(await tied(127))).toHaveLength(2);
    expect(await notesIn(await tied(48))).toHaveLength(1);
  });
});

it('writes each sample as a WAV file with its root key and loop', async () => {
  const { instruments } = await bankOf('first-light.sbnk');
  const [{ sample, rootKey }] = instruments.programs[0].zones;
  const wav = Buffer.from(sampleFiles(instruments, 0)[0].read());
  const sampler = wav.lastIndexOf('smpl') + 8;
  expect(wav.readUInt32LE(24)).toBe(Math.round(sample.rate));
  expect(wav.readInt16LE(44 + 2 * 100)).toBe(sample.pcm()[100]);
  expect([12, 28, 44, 48].map((at) => wav.readUInt32LE(sampler + at))).toEqual([
    rootKey,
    1,
    sample.loopStart,
    sample.length - 1,
  ]);
});
