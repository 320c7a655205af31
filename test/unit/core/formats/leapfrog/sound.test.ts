import { parseMidi } from 'midi-file';
import { describe, expect, it } from 'vitest';
import { builtInProgramLike } from '../../../../../core/formats/leapfrog/layout/programs';
import { RowDescriber } from '../../../../../core/kit/listing/describe';
import { EMPTY_FOLDER } from '../../../../../core/model/archive';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { exportMidi } from '../../../../../core/song/export/midi';
import { withGuessedStandIns } from '../../../../../core/song/playback/guess-stand-ins';
import { startRun } from '../../../../../core/song/playback/start-run';
import { songAmong } from '../../../../support/opened';
import { decibels, peakOf, pitchOf, rmsOf } from '../../../../support/signal';
import { looseSong } from '../../../../support/songs';
import { bytesOf, CARTRIDGE, leapsterRom, sequenceOf } from './support';

const RATE = 44100;
const mixedSong = sequenceOf('program 53|note an4, 50|cartprogram 2|note an4, 50');
const bios = leapsterRom({
  from: 0xff80,
  programs: {
    53: [{}],
    73: [{ low: 48, high: 59, hertz: 200 }, { low: 64 }],
    126: [{ high: 68, loop: [198, 199] }, { loop: [198, 199] }],
  },
});
const cartridge = leapsterRom({ base: CARTRIDGE, programs: { 2: [{ hertz: 800 }] }, indexes: [[mixedSong]] });

const songOf = (...tracks) => looseSong('leapfrog', sequenceOf(...tracks));
const onBios = (...tracks) => ({ ...songOf(...tracks), bank: [{ name: 'bios.rom', slot: 0, bytes: bios }] });
const messagesOf = (song) => analyse(song).listing.diagnostics.map(({ message }) => message);

function heard(song, from, to) {
  const [left, right] = [0, 0].map(() => new Float32Array(Math.round(to * RATE)));
  startRun(withGuessedStandIns(song)).render(left, right, 0, left.length);
  return left.subarray(Math.round(from * RATE));
}

async function eventsOf(song, type, options = {}) {
  const { tracks } = parseMidi((await exportMidi(song, options)).bytes);
  return tracks.flat().filter((event) => event.type === type);
}

describe('volume', () => {
  const levelAt = (make, volume) => rmsOf(heard(make(`program 53|volume ${volume}|note an4, 50`), 0.1, 0.2));

  it.each([
    [16, -12.6],
    [32, -10.9],
    [64, -7.8],
    [80, -6.2],
    [100, -4],
    [120, -1.3],
    [0, -13.5],
  ])('%i is %f dB on the ROM, on the stand-in and in MIDI', async (volume, expected) => {
    expect(decibels(levelAt(onBios, volume) / levelAt(onBios, 127))).toBeCloseTo(expected, 1);
    expect(decibels(levelAt(songOf, volume) / levelAt(songOf, 127))).toBeCloseTo(expected, 0);
    const [{ velocity }] = await eventsOf(songOf(`volume ${volume}|note an4, 50`), 'noteOn');
    expect(2 * decibels(velocity / 127)).toBeCloseTo(expected, 0);
  });
});

describe('without a ROM', () => {
  const chosen = (song, id) => ({ ...song, steering: { variables: {}, standIns: { 0: id } } });

  it.each([
    [53, 'ocarina'],
    [50, 'square-wave'],
    [124, 'drums'],
    [127, 'drums'],
  ])('program %i plays as %s', (program, id) => {
    const song = songOf(`program ${program}|note dn2, 50`);
    expect(heard(song, 0, 0.05)).toEqual(heard(chosen(song, id), 0, 0.05));
  });

  it('guesses no drums where the programs tell', () => {
    const song = songOf('program 33|loop 40|note cn2, 20|loopend', 'note cn5, 800');
    expect(withGuessedStandIns(song).steering.standIns).toEqual({});
  });

  it('exports stand-ins by their names, with kits on the drum channel', async () => {
    const song = songOf('program 51|note cn4, 5|program 126|note cn2, 5|cartprogram 9|note dn4, 5');
    expect((await eventsOf(song, 'noteOn')).map(({ channel }) => channel)).toEqual([0, 0, 9]);
    expect((await eventsOf(song, 'programChange')).map((event) => event.programNumber)).toEqual([81, 9]);
    expect((await eventsOf(song, 'instrumentName')).map(({ text }) => text)).toEqual([
      'Saw wave',
      'Percussion, General MIDI',
    ]);
  });

  it("names the Leapster's programs, and leaves the LeapPad's alone", async () => {
    const leapPad = looseSong('leapfrog', bytesOf('000C 0000 0000 0000 0000 0000 8935 3C05 FF00'));
    const meanings = [songOf('program 53'), leapPad].map((song) => {
      const { listing } = analyse(song);
      return new RowDescriber(song.format, song, listing).meaning(
        listing.rows.find(({ opcode }) => opcode.kind === 'instrument'),
      );
    });
    expect(meanings).toEqual(['Built-in instrument 53 (Sine wave)', 'Built-in instrument 53 → 1 note on C4']);
    expect(await eventsOf(leapPad, 'programChange')).toMatchObject([{ programNumber: 53 }]);
  });

  it('gives imported music programs that the BIOS has', () => {
    expect([0, 73, 52, 81, 72, 38, 127].map(builtInProgramLike)).toEqual([0, 73, 48, 51, 73, 38, 2]);
  });
});

describe('on the ROM', () => {
  it.each([
    ['program 53|note an4, 100', 69],
    ['program 53|note an4, 0|bend 192, 100', 72.5],
    ['program 73|note cn2, 100', 48],
    ['program 73|note cn4, 100', 60],
  ])('%s sounds at key %f', (text, key) => {
    expect(pitchOf(heard(onBios(text), 0.05, 0.35), RATE)).toBeCloseTo(key, 2);
  });

  it('falls in a straight line at a rest, and is cut by the next note', () => {
    const song = onBios('program 53|volume 127|note an4, 25|rest 100');
    const peakAt = (seconds) => peakOf(heard(song, seconds - 0.002, seconds + 0.002));
    expect([0.05, 0.15, 0.205].map(peakAt)).toEqual([expect.closeTo(0.23, 2), expect.closeTo(0.115, 2), 0]);
    expect(peakOf(heard(onBios('program 53|note an4, 25|program 1|note an4, 25'), 0.1, 0.2))).toBe(0);
  });

  it('plays a one-shot once', () => {
    const song = onBios('program 126|note an4, 100');
    expect([peakOf(heard(song, 0, 0.02)) > 0.1, peakOf(heard(song, 0.023, 0.1))]).toEqual([true, 0]);
  });

  it('sounds the same after a seek, and on the trimmed ROM that the page gets', () => {
    const song = onBios('program 73|note cn3, 20|note cn5, 20|rest 20', 'program 126|rest 30|note cn2, 20');
    const whole = heard(song, 0.1, 0.25);
    const run = startRun({ ...song, bank: song.format.banks.trim(song) });
    const left = new Float32Array(whole.length);
    run.skipTo(0.1 * RATE);
    run.render(left, left.slice(), 0, left.length);
    expect(peakOf(left.map((sample, at) => sample - whole[at]))).toBeLessThan(1e-6);
    expect(song.format.banks.trim(song)[0].bytes.length).toBeLessThan(2000);
  });

  it('keeps the own number of a program as the bank of its stand-in, and in a pair with its SoundFont', async () => {
    const song = onBios('program 53|note an4, 5');
    expect(await eventsOf(song, 'programChange')).toMatchObject([{ programNumber: 79 }]);
    expect((await eventsOf(song, 'controller')).findLast((event) => event.controllerType === 0).value).toBe(
      53,
    );
    expect(song.format.banks.instruments(song).programs[0].alias).toEqual({ bank: 53, program: 79 });
    expect(await eventsOf(song, 'programChange', { withSoundFont: true })).toMatchObject([
      { programNumber: 53 },
    ]);
  });

  it('tells of a program that the BIOS lacks', () => {
    expect(messagesOf(onBios('program 124|note cn2, 5'))).toEqual([
      expect.stringMatching(/BIOS has no instrument 124/),
    ]);
  });
});

describe('finding the ROMs', () => {
  const pitchesOf = (song) => [0.05, 0.25].map((at) => Math.round(pitchOf(heard(song, at, at + 0.1), RATE)));

  it.each(['game.bin', 'SYN_32768.bin'])('%s plays on the BIOS and cartridge of its folder', async (name) => {
    const song = await songAmong(
      { 'game.bin': cartridge, 'Leapster BIOS.bin': bios, 'SYN_32768.bin': mixedSong },
      name,
    );
    expect([pitchesOf(song), messagesOf(song)]).toEqual([[69, 57], []]);
  });

  it('lets the stand-in play for a BIOS that is not there, until one is chosen', async () => {
    const song = await songAmong({ 'game.bin': cartridge }, 'game.bin');
    expect([pitchesOf(song), messagesOf(song)]).toEqual([
      [69, 57],
      [expect.stringMatching(/stand-in plays them/)],
    ]);
    const [{ bank }] = await song.format.banks.fromFiles(song, [{ name: 'x', bytes: bios }], EMPTY_FOLDER);
    expect(bank.map(({ name }) => name)).toEqual(['x', 'game.bin']);
  });

  it('calls one of several BIOS dumps a guess', async () => {
    const song = await songAmong(
      { 'a.syn': songOf('program 53').bytes, 'a.rom': bios, 'b.rom': bios },
      'a.syn',
    );
    expect(messagesOf(song)).toEqual([expect.stringMatching(/a\.rom is a guess.*b\.rom/)]);
  });

  it('refuses ROMs for a LeapPad song', async () => {
    const song = looseSong('leapfrog', bytesOf('000C 0000 0000 0000 0000 0000 3C05 FF00'));
    await expect(
      song.format.banks.fromFiles(song, [{ name: 'x', bytes: bios }], EMPTY_FOLDER),
    ).rejects.toThrow(/LeapPad/);
  });
});
