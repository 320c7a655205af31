import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { formatById } from '../../../../../core/files/registry';
import { RowDescriber } from '../../../../../core/kit/listing/describe';
import { FIT } from '../../../../../core/model/format';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { perform } from '../../../../../core/song/analysis/perform';
import { disassemble } from '../../../../../core/song/assembly/disassemble';
import { applyEdit } from '../../../../../core/song/editing/apply-edit';
import { startRun } from '../../../../../core/song/playback/start-run';
import { documentRow } from '../../../../../core/song/reading/documentation';
import { parseHexBytes } from '../../../../../core/song/reading/search';
import { assembleText, expectRoundTrip } from '../../../../support/assembly';
import { exampleBytes, noteLines } from '../../../../support/corpus';
import { expectPartition, fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { assemble, looseSong } from '../../../../support/songs';

const format = formatById('leapfrog');
const lilyPad = exampleBytes('lily-pad.syn');
const bytesOf = (hex) => Uint8Array.from(parseHexBytes(hex) ?? []);
const oneTrack = (commands) => bytesOf(`0200 0100 0800 0000 ${commands}`);
const assembled = (text) => assembleText(text.replaceAll('|', '\n'), { format: 'leapfrog' });
const leapPad = assembled('.slot A|.slot 0|.slot B|A:|program 1|note cn4, 5|end|B:|note dn4, 300|end');

function songOf(...tracks) {
  const table = tracks.map((_, index) => `.track T${index}`);
  return looseSong(
    'leapfrog',
    assembled([...table, ...tracks.map((text, index) => `T${index}:|${text}|end`)].join('|')),
  );
}

const startsOf = (song) => perform(song).notes.map(({ tick }) => tick);
const valuesOf = (song, wanted) =>
  perform(song).controls.flatMap(({ controller, value }) => (controller === wanted ? value : []));

describe('headers', () => {
  it('stores Leapster pointers little-endian and IDs big-endian', () => {
    expect(assembled('.track A, 0x0102|A:|end')).toEqual(bytesOf('0200 0100 0800 0102 FF00'));
  });

  it('numbers LeapPad tracks by slot, counting empty ones', () => {
    expect(leapPad).toEqual(bytesOf('000C 0000 0012 0000 0000 0000 8901 3C05 FF00 3E812C FF00'));
    expect(noteLines(perform(looseSong('leapfrog', leapPad)))).toEqual([
      '0\t0\t60\t100\t5',
      '0\t2\t62\t100\t300',
    ]);
  });

  it.each([
    ['a Leapster file', FIT.sound, lilyPad],
    ['a LeapPad file', FIT.sound, leapPad],
    ['trailing bytes', FIT.sound, concatBytes([lilyPad, [1, 2, 0xff]])],
    ['a gap after the header', FIT.plausible, bytesOf('0200 0100 0900 0000 00 FF00')],
    ['a cut Leapster file', FIT.damaged, lilyPad.slice(0, 60)],
    ['a cut LeapPad file', FIT.damaged, leapPad.slice(0, 15)],
    ['an ATMlib song of two tracks', FIT.none, bytesOf('02 0000 0300 00 01 00 00 40 00 9F 40 3F 19 A7 9F')],
    ['other data that starts 00 0C', FIT.none, bytesOf('000C 0000 0000 0000 0000 0000 0102 0304')],
    ['nothing', FIT.none, bytesOf('')],
  ])('judges %s by its structure', (_, fit, bytes) => {
    expect(format.detect(bytes)).toBe(fit);
  });

  it.each([
    ['note cn4, 1|end', /No track is listed/],
    ['.slot A|.track A|A:|end', /is for the Leapster/],
    [`${'.slot A|'.repeat(7)}A:|end`, /has 6 slots/],
  ])('refuses %s', (text, message) => {
    expect(() => assembled(text)).toThrow(message);
  });
});

describe('commands', () => {
  it('reads durations of both widths, and keeps a wide small one', () => {
    const bytes = oneTrack('3C7F 3C80AF 3C950F 7FFFFF 3C8005 FF00');
    expect(perform(looseSong('leapfrog', bytes)).notes.map(({ length }) => length)).toEqual([
      127, 175, 0x150f, 32767, 5,
    ]);
    expect(expectRoundTrip('leapfrog', bytes)).toContain('note cn4, 5:2');
  });

  it('prolongs a note through bends, ends it at a rest, and gives the volume to later notes', () => {
    const song = songOf(
      'volume 50|note cn4, 10|volume 70|bend 192, 5|bend 0, 5|rest 4|bend 255, 1|bend 64, 1|note dn4, 2',
    );
    expect(noteLines(perform(song))).toEqual(['0\t0\t60\t50\t20', '26\t0\t62\t70\t2']);
    expect(valuesOf(song, 'bend')).toEqual([3.5, -7, 0, -3.5, 0]);
    expect(valuesOf(song, 'volume')).toEqual([]);
  });

  it('takes a cue in no time, and still assembles the text that called 85 undefined', () => {
    const bytes = oneTrack('3C05 8503 3E05 FF00');
    expect(startsOf(looseSong('leapfrog', bytes))).toEqual([0, 5]);
    expect(expectRoundTrip('leapfrog', bytes)).toContain('cue 3');
    expect(assembled('.track A|A:|note cn4, 5|undefined 0x85|.byte 3, 0x3E, 5, 0xFF, 0')).toEqual(bytes);
  });

  it('puts cartridge instruments in bank 1', () => {
    const song = looseSong('leapfrog', oneTrack('8905 89C005 8906 FF00'));
    expect([valuesOf(song, 'bank'), valuesOf(song, 'program')]).toEqual([
      [1, 0],
      [5, 5, 6],
    ]);
  });

  it('follows the settings in sound and in hovers, which call the bend range uncertain', () => {
    const song = {
      ...songOf('note cn4, 156|bend 192, 100'),
      settings: { tickMilliseconds: 5, bendRange: 2 },
    };
    expect(perform({ ...song, settings: {} }).seconds).toBeCloseTo(1.024, 4);
    expect([perform(song).seconds, valuesOf(song, 'bend')]).toEqual([expect.closeTo(1.28, 4), [1]]);
    const listing = format.decode(song.bytes, 0);
    const { meaning, quirks } = documentRow(new RowDescriber(format, song, listing), listing.rows[4]);
    expect(meaning).toBe('Bend to +1 semitone, hold 500 ms');
    expect(quirks.filter((quirk) => /not known for sure/.test(quirk))).toHaveLength(1);
  });

  it('lists every byte as a command', () => {
    const undefinedBytes = Array.from({ length: 256 }, (_, byte) => byte).filter(
      (byte) =>
        format.decode(concatBytes([oneTrack(''), [byte, 0, 0]]), 0).rows[3].opcode.mnemonic === 'undefined',
    );
    expect(undefinedBytes.slice(0, 8)).toEqual([0x80, 0x86, 0x87, 0x8b, 0x8c, 0x8d, 0x90, 0x91]);
    expect(undefinedBytes).toHaveLength(6 + 0xfe - 0x8f);
  });

  it.each([
    ['3C01 86 3C01 FF00', 'error', 10, /86 is not a known command/],
    ['3C01 3E81', 'error', 10, /cut short/],
    ['3C01', 'error', 9, /cut short/],
    ['3C01 FF00 1234', 'info', 12, /followed by 2 bytes/],
    ['89C105 FF00', 'warning', 8, /prefix C1/],
    ['8F01 FF07', 'warning', 8, /No loop is open/],
    ['8E02 3C01 FF', 'warning', 8, /has no end/],
    ['8E7F 8F00 FF00', 'error', 10, /never waits/],
  ])('%s has one %s at %i, and still round-trips', (commands, severity, offset, message) => {
    const { diagnostics } = analyse(looseSong('leapfrog', oneTrack(commands))).listing;
    expect(diagnostics).toMatchObject([{ severity, offset, message: expect.stringMatching(message) }]);
    expectRoundTrip('leapfrog', oneTrack(commands));
  });

  it('stops a bad track alone', () => {
    const runaway = `${'loop 126|'.repeat(4)}${'loopend|'.repeat(4)}`;
    const song = songOf('undefined 0x90', runaway, 'rest 5|note cn4, 5');
    expect(startsOf(song)).toEqual([5]);
    expect(perform(song).diagnostics).toHaveLength(2);
  });
});

describe('loops', () => {
  it.each([
    ['loop 3|note cn4, 2|loopend|note dn4, 1', [0, 2, 4, 6]],
    ['loop 0|note cn4, 2|loopend|note dn4, 1', [0, 2]],
    ['loop 2|loop 2|note cn4, 1|loopend|rest 8|loopend', [0, 1, 10, 11]],
  ])('%s plays at %j', (text, ticks) => {
    expect(startsOf(songOf(text))).toEqual(ticks);
  });

  it('repeats from when all tracks are in their loops or over, until they meet again', () => {
    const song = songOf(
      'loop 127|note cn4, 20|loopend',
      'rest 5|loop 127|note dn4, 30|loopend',
      'note en4, 7',
    );
    expect(perform(song).loop).toEqual({ startTick: 7, endTick: 67 });
  });

  it('counts the first play as an introduction if it inherits another volume', () => {
    expect(perform(songOf('loop 127|note cn4, 5|volume 9|note dn4, 5|loopend')).loop).toEqual({
      startTick: 10,
      endTick: 20,
    });
  });

  it('shows the plays left after a seek', () => {
    const run = startRun(songOf('cartprogram 3|loop 4|note cn4, 256|loopend'));
    run.skipTo(1.5 * format.audio.sampleRate);
    const fields = Object.fromEntries(run.sequencer.trackStates()[0].fields);
    expect(fields).toMatchObject({ program: '3 (cartridge)', note: 'C4', loops: '3 left' });
  });
});

describe('whole files', () => {
  it.each([
    ['the example', lilyPad, { startTick: 960, endTick: 4800 }],
    [
      'the template',
      assembleText(format.dialect.template, { format: 'leapfrog' }),
      { startTick: 0, endTick: 512 },
    ],
  ])('%s loops, has no problems and round-trips', (_, bytes, loop) => {
    expect(analyse(looseSong('leapfrog', bytes))).toMatchObject({
      listing: { diagnostics: [] },
      performance: { loop },
    });
    expect(expectRoundTrip('leapfrog', bytes)).not.toContain('.byte');
  });

  it('moves the later tracks when a note is inserted, which changes one line of text', () => {
    const edit = { type: 'insert', row: 9, side: 'after', text: 'note cn7, 0' } as const;
    const { bytes } = applyEdit(looseSong('leapfrog', lilyPad), format.decode(lilyPad, 0), edit);
    expect(disassemble(format, bytes).replace('    note cn7, 0\n', '')).toBe(disassemble(format, lilyPad));
    expect(bytes).toHaveLength(lilyPad.length + 2);
  });

  it('lists, performs and round-trips damaged files', () => {
    fc.assert(
      fc.property(mutationsOf(lilyPad, leapPad), (bytes) => {
        format.detect(bytes);
        expectPartition(analyse(looseSong('leapfrog', bytes)).listing, bytes);
        expect(assemble(disassemble(format, bytes)).bytes).toEqual(bytes);
      }),
      fuzzOptions(150),
    );
  });
});
