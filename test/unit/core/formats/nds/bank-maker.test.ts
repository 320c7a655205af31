import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatById } from '../../../../../core/files/registry';
import { BANK_MAKER } from '../../../../../core/formats/nds/bank/maker';
import { InputError } from '../../../../../core/model/diagnostic';
import { sampleFile } from '../../../../../core/song/export/samples';
import { readWav } from '../../../../../core/song/instruments/read-wav';
import { withOwnBank } from '../../../../../core/song/soundfont/own-bank';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { bankOf, heardNote } from '../../../../support/instruments';
import { decibels, hertzOf, peakOf, pitchOf, rmsOf } from '../../../../support/signal';
import { tinySoundFont } from '../../../../support/soundfont';

const format = formatById('sseq');
const opened = (bank) => ({ format, instruments: format.banks.instruments({ bank }) });
const programOf = (bank, number) =>
  opened(bank).instruments.programs.find(({ program }) => program === number);
const sizeOf = (bank) => bank.reduce((sum, { bytes }) => sum + bytes.length, 0);
const HELD = { attack: 0, decay: 0, sustain: 0, release: 200 };

/** A sine whose loop holds a whole number of periods. */
function sine({ rate = 22_050, lead = 37, loop = 100, periods = 2 } = {}) {
  const samples = Float32Array.from(
    { length: lead + loop },
    (_, at) => 0.8 * Math.sin((2 * Math.PI * periods * at) / loop),
  );
  return { rate, samples, loopStart: lead, pitch: 69 + 12 * Math.log2((rate * periods) / loop / 440) };
}

const toneOf = (recording, key, more = {}) => ({
  key,
  recording,
  cents: 100 * (key - recording.pitch),
  gain: 1,
  envelope: HELD,
  pan: 64,
  heldSeconds: 1,
  ...more,
});

function heardPitch(bank, program, key) {
  const [left] = heardNote(opened(bank), { bank: 0, program }, key, 1);
  return pitchOf(left.subarray(2000), format.audio.sampleRate);
}

describe('building a bank', () => {
  it('keeps any loop within 3 cents, and its seam as smooth as the rest', () => {
    const loops = fc.record({
      rate: fc.integer({ min: 8000, max: 48_000 }),
      lead: fc.nat(300),
      loop: fc.integer({ min: 61, max: 400 }),
    });
    fc.assert(
      fc.property(loops, fc.boolean(), (shape, isTight) => {
        const recording = sine({ ...shape, periods: 1 });
        const key = Math.round(recording.pitch);
        const build = (budget) =>
          BANK_MAKER.build('a', [{ program: 0, tones: [toneOf(recording, key)] }], budget).bank;
        const bank = isTight ? build(sizeOf(build(1e6)) - 1) : build(1e6);
        const { sample } = programOf(bank, 0).zones[0];
        expect(sample.encoding).toBe(isTight ? 'IMA ADPCM' : '16-bit PCM');
        expect(Math.abs(heardPitch(bank, 0, key) - key)).toBeLessThan(0.03);
        const loop = sample.pcm().subarray(sample.loopStart);
        const steepest = 0.8 * 32_767 * ((2 * Math.PI * hertzOf(key)) / sample.rate);
        expect(Math.abs(loop[0] - loop.at(-1))).toBeLessThan(1.4 * steepest);
      }),
      fuzzOptions(40),
    );
  });

  it('uses a key split for few zones, and a drum set for more than eight', () => {
    const wanted = (count) => [
      {
        program: 5,
        tones: Array.from({ length: count }, (_, at) => toneOf(sine({ loop: 100 + at }), 60 + 2 * at)),
      },
    ];
    const [few, many] = [8, 9].map((count) => BANK_MAKER.build('a', wanted(count), 1e6).bank);
    expect([few, many].map((bank) => programOf(bank, 5).isDrumSet)).toEqual([false, true]);
    for (const key of [60, 63, 74])
      for (const bank of [few, many]) expect(heardPitch(bank, 5, key)).toBeCloseTo(key, 1);
  });

  it('fits every budget that it can, and names the least where it cannot', () => {
    const long = () => sine({ lead: 40_000, loop: 1000, periods: 20 });
    const programs = [
      { program: 0, tones: [60, 62, 64].map((key) => toneOf(long(), key, { heldSeconds: 0.5 })) },
    ];
    for (const budget of [300_000, 70_000, 20_000, 4000]) {
      const { bank, notices } = BANK_MAKER.build('a', programs, budget);
      expect(sizeOf(bank)).toBeLessThanOrEqual(budget);
      expect(notices).toHaveLength(budget < 70_000 ? 1 : 0);
      expect(opened(bank).instruments.diagnostics).toEqual([]);
    }
    expect(() => BANK_MAKER.build('a', programs, 200)).toThrow(/at least \d+ bytes, and the budget is 200/);
  });

  it('carries over level, pan and envelope', () => {
    const envelope = { attack: 0.184, decay: 18.45, sustain: 12, release: 44.2 };
    const tones = [toneOf(sine(), 69, { gain: 0.5, pan: 20, envelope })];
    const { bank } = BANK_MAKER.build('a', [{ program: 0, tones }], 1e6);
    expect(BANK_MAKER.fieldsOf(bank, 0, 69).map(({ value }) => value)).toEqual([69, 32, 64, 64, 100, 20]);
    expect(peakOf(programOf(bank, 0).zones[0].sample.pcm()) / 32_767).toBeCloseTo(0.4, 2);
  });
});

describe('a bank from a SoundFont', () => {
  const part = (number, drums, program) => ({
    number,
    drums,
    changes: [],
    notes: [{ tick: 0, length: 96, key: 57, velocity: 100, program }],
  });
  const scoreOf = (...parts) => ({ tempos: [{ tick: 0, secondsPerTick: 0.01 }], endTick: 96, parts });

  it('has only what the song plays, each preset and the kit under a number of its own', async () => {
    const source = scoreOf(part(0, false, 1), part(1, false, 128), part(9, true, 0));
    const { score, bank, notices } = await withOwnBank(format, source, tinySoundFont(), {
      name: 'tune',
      budget: 4000,
    });
    const programs = score.parts.map(({ notes }) => notes[0].program);
    expect(programs).toEqual([1, 0, 127]);
    expect(programs.map((program) => Math.round(heardPitch(bank, program, 57)))).toEqual([69, 64, 81]);
    expect(opened(bank).instruments.programs).toHaveLength(3);
    expect(programOf(bank, 127).zones).toMatchObject([{ lowestKey: 57, highestKey: 57 }]);
    expect([bank.map(({ name }) => name), notices]).toEqual([['tune.sbnk', 'tune.swar'], []]);
  });

  it('says when another preset stands in', async () => {
    const { notices } = await withOwnBank(format, scoreOf(part(0, false, 40)), tinySoundFont(), {
      budget: 4000,
      name: 'a',
    });
    expect(notices).toEqual([expect.stringMatching(/no program 40, so ".+" plays in its place/)]);
  });
});

describe('editing a bank', async () => {
  const { bank, instruments } = await bankOf('first-light.sbnk');
  const { program, zones } = instruments.programs.find(({ zones }) => zones[0].sample.source === 'recorded');
  const zone = { program, key: zones[0].lowestKey };
  const soundsOf = (files) =>
    opened(files).instruments.programs.flatMap(({ zones }) =>
      zones.map(({ sample, rootKey, envelope }) => [sample.name, sample.pcm().join(), rootKey, envelope]),
    );

  it('changes only the bytes of the values given', () => {
    const edited = BANK_MAKER.edit(bank, { type: 'setZone', ...zone, values: { rootKey: 1, pan: 2 } }).bank;
    expect(programOf(edited, program).zones[0]).toMatchObject({ rootKey: 1, pan: 2 });
    expect(
      edited.flatMap(({ bytes }, at) => [...bytes].filter((byte, i) => byte !== bank[at].bytes[i])),
    ).toEqual([1, 2]);
    expect(() => BANK_MAKER.edit(bank, { type: 'setZone', ...zone, values: { pan: 128 } })).toThrow(
      /0 to 127/,
    );
  });

  it('replaces a sample in tune, and leaves the others', () => {
    const edited = BANK_MAKER.edit(bank, {
      type: 'replaceSample',
      ...zone,
      recording: sine({ loop: 107 }),
    }).bank;
    const key = Math.min(60, zones[0].highestKey);
    expect(Math.abs(heardPitch(edited, program, key) - key)).toBeLessThan(0.03);
    const others = (files) => soundsOf(files).filter(([name]) => name !== zones[0].sample.name);
    expect(others(edited)).toEqual(others(bank));
  });

  it('adds an instrument after the last, and leaves the others', () => {
    const added = BANK_MAKER.edit(bank, { type: 'addProgram', recording: sine({ rate: 44_100, loop: 203 }) });
    expect(added.program).toBe(instruments.programs.at(-1).program + 1);
    expect(Math.abs(heardPitch(added.bank, added.program, 69) - 69)).toBeLessThan(0.03);
    expect(soundsOf(added.bank).slice(0, -1)).toEqual(soundsOf(bank));
  });

  it('keeps a long sample close to its source as ADPCM', () => {
    const { rate, samples } = sine({ lead: 8000, loop: 96 });
    const added = BANK_MAKER.edit(bank, { type: 'addProgram', recording: { rate, samples } });
    const stored = programOf(added.bank, added.program).zones[0].sample;
    const errors = samples.map((value, at) => value - stored.pcm()[at] / 32_767);
    expect(stored.encoding).toBe('IMA ADPCM');
    expect(decibels(rmsOf(samples) / rmsOf(errors))).toBeGreaterThan(30);
    expect(added.notices[1]).toMatch(/middle C is a guess/);
  });

  it('takes or refuses any damaged WAV and any damaged bank', () => {
    const wav = sampleFile(zones[0].sample, zones[0], 0).read();
    const damaged = (at) => mutationsOf(bank[at].bytes).map((bytes) => bank.with(at, { ...bank[at], bytes }));
    const inputs = fc.oneof(
      fc.tuple(mutationsOf(wav), fc.constant(bank)),
      fc.tuple(fc.constant(wav), fc.oneof(damaged(0), damaged(1))),
    );
    fc.assert(
      fc.property(inputs, fc.constantFrom('addProgram', 'replaceSample'), ([bytes, files], type) => {
        try {
          const made = BANK_MAKER.edit(files, { type, ...zone, recording: readWav(bytes).recording });
          if (files === bank) expect(opened(made.bank).instruments.diagnostics).toEqual([]);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      fuzzOptions(60),
    );
  });
});
