import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../core/base/bytes';
import { openBanks } from '../../../../core/files/open-banks';
import { WaveArchive } from '../../../../core/formats/nds/bank/swar';
import { readLayout } from '../../../../core/formats/psx/bank/vab';
import { zonesFor } from '../../../../core/kit/instruments/lookup';
import { EMPTY_FOLDER } from '../../../../core/model/archive';
import { InputError } from '../../../../core/model/diagnostic';
import { sampleFiles } from '../../../../core/song/export/samples';
import { exportSoundFont } from '../../../../core/song/export/sf2';
import { envelopeOutline, waveOutline } from '../../../../core/song/instruments/outlines';
import { programSummary } from '../../../../core/song/instruments/words';
import { isSoundFont } from '../../../../core/song/soundfont/detect';
import { exampleBytes, memoryFolder } from '../../../support/corpus';
import { fuzzOptions, mutationsOf } from '../../../support/fuzz';
import { bankOf, EXAMPLE_BANKS, heardNote } from '../../../support/instruments';
import { rmsOf } from '../../../support/signal';

const messagesOf = ({ instruments }) => instruments.diagnostics.map(({ message }) => message);

/** What the model says that a zone gives the left side, some seconds into a held note. */
function predicted({ sample, rootKey, tuning, envelope, envelopeAt, gains }, key, from, to) {
  const { attack, hold = 0, decay, sustain, fade = 0 } = envelopeAt?.(key) ?? envelope;
  const speed = sample.rate * 2 ** ((key - rootKey + tuning / 100) / 12);
  const { loopStart, length } = sample;
  const pcm = sample.pcm();
  const steps = 4000;
  return Array.from({ length: steps }, (_, step) => {
    const time = from + ((to - from) * step) / steps;
    const falling = Math.max(0, time - attack - hold);
    const fallen =
      decay * falling < sustain ? decay * falling : sustain + fade * (falling - (sustain && sustain / decay));
    let at = Math.floor(time * speed);
    if (at >= length && loopStart !== undefined) at = loopStart + ((at - length) % (length - loopStart));
    return ((pcm[at] ?? 0) / 32768) * gains[0] * Math.min(1, time / attack) * 10 ** (-fallen / 20);
  });
}

describe.each(EXAMPLE_BANKS)('the instruments of %s', (name) => {
  it("predict the level of the console's own synth within 2 dB", async () => {
    const bank = await bankOf(name);
    expect(messagesOf(bank)).toEqual([]);
    let compared = 0;
    for (const program of bank.instruments.programs) {
      for (const zone of program.zones) {
        const key = Math.min(zone.highestKey, Math.max(zone.lowestKey, zone.rootKey));
        if (zonesFor(program, key).length > 1 || zone.sample.loopStart === undefined) continue;
        const [left] = heardNote(bank, program, key, 0.6);
        const heard = rmsOf(left.subarray(left.length / 2));
        if (heard < 0.002) continue;
        const error = 20 * Math.log10(heard / rmsOf(predicted(zone, key, 0.3, 0.6)));
        expect(Math.abs(error), `program ${program.program}, key ${key}`).toBeLessThan(2);
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(1);
  });

  it('fall silent once the key is let go, and have no sound for a program that is not there', async () => {
    const { instruments, format } = await bankOf(name);
    const [program] = instruments.programs;
    const note = instruments.play(program, program.zones[0].highestKey, 100);
    const block = new Float32Array(format.audio.sampleRate);
    expect(note.sounding).toBe(true);
    note.release();
    for (let second = 0; second < 10; second++) note.mix(block, block, 0, block.length);
    expect(note.sounding).toBe(false);
    expect(instruments.play({ bank: 0, program: 100 }, 60, 100).sounding).toBe(false);
  });

  it('show what can be read of a damaged file', async () => {
    const check = async (bytes) => {
      const bank = await bankOf(name, bytes);
      for (const program of bank?.instruments.programs.slice(0, 20) ?? []) {
        for (const { sample, envelope, gains, lowestKey, highestKey } of program.zones) {
          expect(lowestKey <= highestKey && highestKey < 128).toBe(true);
          expect([...Object.values(envelope), ...gains].every((value) => value >= 0)).toBe(true);
          if (sample) expect(sample.pcm().length).toBe(sample.length);
        }
        expect(heardNote(bank, program, 60, 0.01)[0].every(Number.isFinite)).toBe(true);
      }
    };
    const bytes = exampleBytes(name);
    const tables = mutationsOf(bytes.subarray(0, 3000)).map((head) =>
      concatBytes([head, bytes.subarray(3000)]),
    );
    await fc.assert(fc.asyncProperty(tables, check), fuzzOptions(25));
  });
});

describe('a bank that opens by itself', () => {
  it('is drawn and exported, or refused with a reason, however it is damaged', async () => {
    const swar = exampleBytes('first-light.swar');
    const swav = concatBytes([Buffer.from('SWAV'.padEnd(0x18, '\0')), WaveArchive.of(swar).wave(1).stored]);
    const check = async (name, bytes) => {
      const opened = await bankOf(name, bytes);
      if (!opened) return;
      for (const program of opened.instruments.programs.slice(0, 8)) {
        expect(programSummary(program, 0)).not.toMatch(/NaN|undefined/);
        const { envelope, sample } = program.zones[0];
        const points = [
          ...envelopeOutline(envelope).points,
          ...(sample ? waveOutline(sample.pcm(), 20) : []),
        ];
        expect(points.flat().every((value) => value >= 0 && value <= 1)).toBe(true);
      }
      for (const file of sampleFiles(opened.instruments, 0).slice(0, 4))
        expect(file.read().length).toBeGreaterThan(44);
      await exportSoundFont(opened.format, opened).then(
        ({ bytes: written }) => expect(isSoundFont(written)).toBe(true),
        (error) => expect(error).toBeInstanceOf(InputError),
      );
    };
    const files = [
      ['a.swar', swar],
      ['a.swav', swav],
      ...EXAMPLE_BANKS.map((name) => [name, exampleBytes(name)]),
    ];
    for (const [name, bytes] of files)
      await fc.assert(
        fc.asyncProperty(mutationsOf(bytes), (damaged) => check(name, damaged)),
        fuzzOptions(12),
      );
  });

  it('is not a Verilog header, which shares an extension with one', async () => {
    expect(
      await bankOf('bus.vh', new Uint8Array(Buffer.from('`define WIDTH 8\n'.repeat(200)))),
    ).toBeUndefined();
  });

  it('names the wave archive that an SBNK lacks', async () => {
    const bank = await bankOf('first-light.sbnk', undefined, EMPTY_FOLDER);
    expect(bank.instruments.programs.length).toBeGreaterThan(0);
    expect(messagesOf(bank)).toEqual([expect.stringContaining('no wave archive in slot 0')]);
  });

  it('plays each wave of an SWAR, and that of an SWAV, as a program', async () => {
    const swar = exampleBytes('first-light.swar');
    const waves = await bankOf('first-light.swar');
    const swav = concatBytes([Buffer.from('SWAV'.padEnd(0x18, '\0')), WaveArchive.of(swar).wave(1).stored]);
    const single = await bankOf('one.swav', swav);
    expect(single.instruments.programs).toHaveLength(1);
    const heard = heardNote(single, { bank: 0, program: 0 }, 60, 0.1);
    expect(rmsOf(heard[0])).toBeGreaterThan(0.01);
    expect(heard).toEqual(heardNote(waves, { bank: 0, program: 1 }, 60, 0.1));
  });

  it('joins a VH to the VB beside it, or says that it needs one', async () => {
    const vab = exampleBytes('harbour-waltz.vab');
    const { headerSize } = readLayout(vab);
    const [header, body] = [vab.slice(0, headerSize), vab.slice(headerSize)];
    expect(messagesOf(await bankOf('a.vh', header, memoryFolder({ 'A.VB': body })))).toEqual([]);
    expect(messagesOf(await bankOf('a.vh', header, EMPTY_FOLDER))).toEqual([
      expect.stringContaining('.VB file'),
    ]);
  });

  it("lists an archive's banks, and none for a sequence", async () => {
    const open = (name) => openBanks({ name, bytes: exampleBytes(name) }, EMPTY_FOLDER);
    expect((await open('sound_data.sdat')).banks.at(0).id).toBe('bank0');
    expect(await open('first-light.sseq')).toBeUndefined();
  });
});
