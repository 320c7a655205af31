import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withBank } from '../../../../../core/files/banks';
import {
  EXB,
  PROGRAM_BYTES,
  readEffectProgram,
} from '../../../../../core/formats/saturn/bank/effect-program';
import { perform } from '../../../../../core/song/analysis/perform';
import { buildEffectProgram } from '../../../../../examples/build/saturn-effect';
import { buildToneBank } from '../../../../../examples/build/saturn-tone-bank';
import { memoryFolder, sha256 } from '../../../../support/corpus';
import { dspOutput } from '../../../../support/effects';
import { fuzzOptions } from '../../../../support/fuzz';
import { extracted, openBytes, songAmong, soundOf } from '../../../../support/opened';
import { plainDspOutput } from '../../../../support/plain-dsp';
import { renderNative } from '../../../../support/render';
import { ripFile } from '../../../../support/rips';
import { format, RATE, songOf } from './support';

describe('the DSP', () => {
  const anyProgram = fc
    .noShrink(fc.noBias(fc.uint8Array({ minLength: PROGRAM_BYTES, maxLength: PROGRAM_BYTES })))
    .map((bytes) => bytes.with(EXB.ringCode, bytes[EXB.ringCode] & 3));

  it('runs any program as a plain reading of its steps does, though another runs in between', () => {
    const property = fc.property(anyProgram, fc.nat(127), (bytes, length) => {
      const program = readEffectProgram(bytes.fill(0, EXB.steps + 8 * (length + 1)));
      const other = readEffectProgram(delayOf(0.01));
      expect(sha256(dspOutput(program, 20, 600, () => dspOutput(other, 16, 3)))).toBe(
        sha256(plainDspOutput(program, 20, 600)),
      );
    });
    fc.assert(property, fuzzOptions(25));
  });
});

/** Send 2 comes out at half its level on output 1, after a delay. */
function delayOf(seconds) {
  return buildEffectProgram('delay', [
    { send: 2, gain: 0.5, starts: true },
    { toRing: 0 },
    { fromRing: Math.round(seconds * RATE) },
    { toFetched: 0 },
    { fetched: 0, gain: -1, starts: true },
    { toOutput: 1 },
  ]);
}

const LAYER = { samples: [0.5, 0.5], loop: 'forward', holdsAttack: true, send: [2, 7] };
const MIXERS = [[0, 0xe0], [0, 0xc0 | 15], []];
const toneBankOf = (layer) => buildToneBank([{ layers: [{ ...LAYER, ...layer }] }], MIXERS);
const TON = toneBankOf({});
const [SHORT, LONG] = [delayOf(0.1), delayOf(0.15)];
const BLIP = 'note 0, 60, 127, 20, 0\npan 5, 0, 900';
const sequenceOf = (events) => songOf(`bank 0, 0, 0\n${events}`).bytes;

async function looseOf(events, files = {}, settings = {}) {
  const song = await songAmong(
    { 'a.seq': sequenceOf(events), 'a.ton': TON, ...(files['a.0.exb'] ? {} : { 'a.exb': SHORT }), ...files },
    'a.seq',
  );
  return { ...song, settings: { ...song.settings, masterVolume: 15, ...settings } };
}

const DRY = 0.5 * (107 / 128);
/** Both sides at some milliseconds, as shares of what the program returns at full level. */
function returnsAt(song, milliseconds) {
  const { left, right } = renderNative(song, Math.round((milliseconds * RATE) / 1000));
  return [left, right].map((side) => Math.round((-200 * side.at(-1)) / DRY) / 100 + 0);
}

describe('the way through the DSP', () => {
  it.each([
    ['', [1, 1]],
    ['pan 0, 0, 0', [1, 1]],
    ['mixer 0, 1, 0', [0, 0.5]],
    ['mixer 0, 2, 0', [0, 0]],
    ['mixer 0, 3, 0', [1, 1]],
    ['returnlevel 1, 95, 0', [0.25, 0.25]],
    ['returnlevel 0, 0, 0', [1, 1]],
    ['returnpan 1, 56, 0', [1, 0.75]],
    ['cc 1, 70, 127, 0', [0, 1]],
  ])('after "%s" returns %j', async (events, shares) => {
    expect(returnsAt(await looseOf(`${events}\n${BLIP}`), 110)).toEqual(shares);
  });

  it.each([
    [{ send: [2, 6] }, 0.5],
    [{ send: [2, 0] }, 0],
    [{ send: [3, 7] }, 0],
    [{ dryLevel: 0, pan: 15 }, 1],
    [{ fm: { depth: 5, from: 1 }, samples: [0.5, 0.5, 0.5] }, 1],
  ])('takes from a layer with %j a share of %d', async (layer, share) => {
    expect(returnsAt(await looseOf(BLIP, { 'a.ton': toneBankOf(layer) }), 110)).toEqual([share, share]);
  });

  it('is a sample late, and is scaled by the master volume', async () => {
    const { left } = renderNative(await looseOf(BLIP, {}, { masterVolume: 13 }), RATE / 5);
    expect(left.findIndex((sample) => sample < 0)).toBe(RATE / 10 + 1);
    expect(left[RATE / 10 + 1]).toBeCloseTo(-DRY / 4, 3);
  });

  it('clamps a send that overflows', async () => {
    const chord = 'note 0, 61, 127, 20, 0\nnote 0, 62, 127, 20, 0';
    expect(returnsAt(await looseOf(`${chord}\n${BLIP}`), 110)[0]).toBeCloseTo(1 / DRY, 1);
  });

  describe('with controller 91', () => {
    const files = { 'a.0.exb': SHORT, 'a.1.exb': LONG };
    const held = (events, settings) =>
      looseOf(
        `note 0, 60, 127, 2000, 0\n${events}`,
        { ...files, 'a.ton': toneBankOf({ dryLevel: 0 }) },
        settings,
      );
    const courseOf = (song, times) => times.map((time) => returnsAt(song, time)[0]);

    it('fades the returns, and brings them back with the new program, empty', async () => {
      const times = [195, 208, 224, 340, 200 + 176 + 145, 200 + 176 + 155];
      expect(courseOf(await held('effect 0, 1, 200'), times)).toEqual([1, 0.5, 0.25, 0, 0, 1]);
    });

    it('loads at once in drivers 1.x, which ignore controller 70', async () => {
      const song = await held('cc 1, 70, 127, 0\neffect 0, 0, 200', { driver: 1 });
      expect(courseOf(song, [205, 295, 305]).map(Math.sign)).toEqual([0, 0, 1]);
    });

    it('ignores a number that has no program', async () => {
      expect(courseOf(await held('effect 0, 2, 200\neffect 0, 16, 0'), [250])).toEqual([1]);
    });
  });
});

describe('an effect program', () => {
  const namesOf = ({ bank }) => bank.map(({ name }) => name);
  const chosen = async (song, files, beside = {}) => {
    const named = Object.entries(files).map(([name, bytes]) => ({ name, bytes }));
    return withBank(song, (await format.banks.fromFiles(song, named, memoryFolder(beside)))[0]);
  };
  const bare = songOf(`bank 0, 0, 0\n${BLIP}`);

  it("is found by the song's name, or guessed if it is the only one that is nobody's", async () => {
    const files = { 'a.seq': bare.bytes, 'a.ton': TON, 'HALL.EXB': LONG, 'b.exb': LONG, 'b.seq': bare.bytes };
    const guessed = await songAmong(files, 'a.seq');
    expect(namesOf(guessed)).toEqual(['a.ton', 'HALL.EXB']);
    expect(guessed.bank[1].guess).toMatch(/HALL.EXB is a guess/);
    expect(namesOf(await songAmong({ ...files, 'A.EXB': SHORT }, 'a.seq'))).toEqual(['a.ton', 'A.EXB']);
    expect(namesOf(await songAmong({ ...files, 'ROOM.EXB': SHORT }, 'a.seq'))).toEqual(['a.ton']);
  });

  it('is chosen with a tone bank, in either order, or comes along with its namesake', async () => {
    const wanted = soundOf(await songAmong({ 'a.seq': bare.bytes, 'a.ton': TON, 'a.exb': SHORT }, 'a.seq'));
    expect(soundOf(await chosen(bare, { 'x.exb': SHORT, 'y.ton': TON }, { 'y.exb': LONG }))).toBe(wanted);
    expect(soundOf(await chosen(bare, { 'y.ton': TON }, { 'y.exb': SHORT }))).toBe(wanted);
    expect(soundOf(await chosen(bare, { 'y.exb': SHORT }, { 'y.ton': TON }))).toBe(wanted);
    expect(soundOf(await chosen(bare, { 'x.exb': SHORT }, { 'y.ton': TON }))).toBe(wanted);
    expect(soundOf(await chosen(bare, { 'y.ton': TON }))).not.toBe(wanted);
  });

  it('is refused without a tone bank, or if it is none', async () => {
    await expect(chosen(bare, { 'x.exb': SHORT })).rejects.toThrow(/Choose a tone bank with it/);
    await expect(chosen(bare, { 'x.exb': SHORT.subarray(9), 'y.ton': TON })).rejects.toThrow(
      /it has 1335 bytes/,
    );
    await expect(chosen(bare, { 'x.exb': SHORT.with(0x20, 4), 'y.ton': TON })).rejects.toThrow(
      /0x0020, is 4/,
    );
  });

  it('beside a song is warned of if it is damaged or has tables', async () => {
    const warningOf = async (bytes) => format.banks.check(await looseOf(BLIP, { 'a.exb': bytes }))[0].message;
    expect(await warningOf(SHORT.subarray(9))).toMatch(/a.exb is not a Saturn effect program/);
    expect(await warningOf(SHORT.with(0x21, 1))).toMatch(/has tables/);
  });

  it('changes no event, and outlasts trimming', async () => {
    const song = await looseOf(BLIP);
    expect(perform(song)).toEqual(perform({ ...song, bank: song.bank.slice(0, 1) }));
    expect(soundOf({ ...song, bank: format.banks.trim(song) })).toBe(soundOf(song));
  });
});

describe('a rip', () => {
  /** The song plays from tone bank 0. Programs 0 and 3 are there, and so is tone bank 1 with other mixers. */
  function ripWith(commands, events = '') {
    const ram = new Uint8Array(0x20000);
    const sequence = Uint8Array.from([0, 1, 0, 0, 0, 6, ...sequenceOf(`${events}\n${BLIP}`)]);
    const otherTones = buildToneBank([{ layers: [LAYER] }], [[], [0, 0xa0]]);
    const areas = [
      [0x00, TON],
      [0x01, otherTones],
      [0x10, sequence],
      [0x20, SHORT],
      [0x23, LONG],
    ];
    areas.forEach(([kind, bytes], index) => {
      ram.set([kind, 1, 16 * index, 0, 0x80, 0, 0x10, 0], 0x500 + 8 * index);
      ram.set(bytes, 0x10000 + 0x1000 * index);
    });
    ram[0x500 + 8 * areas.length] = 0xff;
    commands.forEach((command, index) => ram.set(command, 0x700 + 16 * index));
    return openBytes(ripFile(0x11, Uint8Array.from([0, 0, 0, 0, ...ram])));
  }
  const loud = (song) => ({ ...song, settings: { ...song.settings, masterVolume: 15 } });
  const [PROGRAM_3, OTHER_MIXER] = [
    [0x83, 0, 3],
    [0x87, 0, 1, 1],
  ];

  it.each([
    [[PROGRAM_3, OTHER_MIXER], 0.25],
    [[PROGRAM_3], 0],
    [[OTHER_MIXER], 0],
  ])('with the commands %j returns %d', async (commands, share) => {
    const song = loud((await ripWith(commands)).songs[0].load());
    expect([returnsAt(song, 110)[0], returnsAt(song, 160)[0]]).toEqual([0, share]);
  });

  it.each([
    [[PROGRAM_3, OTHER_MIXER], '', ['seq0.exb']],
    [[PROGRAM_3, OTHER_MIXER], 'note 0, 60, 127, 9, 0\neffect 0, 0, 200', ['seq0.3.exb', 'seq0.0.exb']],
    [[OTHER_MIXER], 'note 0, 60, 127, 9, 0\neffect 0, 0, 200\npan 5, 0, 200', ['seq0.exb']],
  ])('with %j and "%s" is extracted with %j, and sounds the same', async (commands, events, names) => {
    const rip = await ripWith(commands, events);
    const files = extracted(rip, { songId: 'seq0_0' });
    expect(Object.keys(files)).toEqual(['seq0.seq', 'seq0.ton', ...names, 'seq0.bytescore.json']);
    expect(soundOf(await songAmong(files, 'seq0.seq'), RATE)).toBe(soundOf(rip.songs[0].load(), RATE));
  });
});
