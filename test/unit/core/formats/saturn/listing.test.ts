import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { detect } from '../../../../../core/files/detect';
import { scanForSequences } from '../../../../../core/formats/saturn/decode/detect';
import { RowDescriber } from '../../../../../core/kit/listing/describe';
import { FIT } from '../../../../../core/model/format';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { documentByte } from '../../../../../core/song/reading/documentation';
import { expectRoundTrip } from '../../../../support/assembly';
import { exampleBytes } from '../../../../support/corpus';
import { expectPartition } from '../../../../support/fuzz';
import { looseSong } from '../../../../support/songs';
import { format, fuzzSequences, songOf } from './support';

const example = exampleBytes('night-drive.seq');
const hexBytes = (text) => Uint8Array.from(Buffer.from(text.replace(/\s/g, ''), 'hex'));
const HEADER = '01E0 0001 0010 0008 00000000 0007A120';
const rawSong = (events, header = HEADER) => looseSong('saturn', hexBytes(header + events));
const messagesOf = (song) =>
  analyse(song).listing.diagnostics.map((each) => `${each.severity}: ${each.message}`);

function described(song) {
  const { listing } = analyse(song);
  const describer = new RowDescriber(format, song, listing);
  const events = listing.rows.filter(({ offset }) => offset >= listing.start);
  return events.map((row) => `${describer.statement(row)} ; ${describer.meaning(row)}`);
}

describe('the listing', () => {
  it('reads every channel event, with the bits that live in other bytes', () => {
    const song = rawSong('B1200600 613D64E0E0 A13C2001 D14002 E16003 C18504 B1055006 B1027F00 83');
    expect(described(song)).toEqual([
      'bank 1, 6, 0 ; Ch 1: Take programs from tone bank 6',
      'note 1, cs4, 100, 480, 480 ; Ch 1: C#4, quarter note, velocity 100, after quarter note',
      'keypressure 1, cn4, 32, 1 ; Ch 1: Pressure 32 on C4, ignored, after 1 tick',
      'pressure 1, 64, 2 ; Ch 1: Pressure 64, ignored, after 2 ticks',
      'bend 1, 96, 3 ; Ch 1: Bend +50% of the range, after 3 ticks',
      'program 17, 5, 4 ; Ch 17: Program 5, after 4 ticks → no notes',
      'cc 1, 5, 80, 6 ; Ch 1: Controller 5 = 80, which the driver ignores, after 6 ticks',
      'cc 1, 2, 127, 0 ; Ch 1: Expression 100%',
      'end ; End of the song',
    ]);
    expectRoundTrip('saturn', song.bytes);
  });

  it('shows what extends make of the event that they change', () => {
    const lines = described(rawSong('88 8C 88 8D 003C64B0C0 8C 82E0 8C B0076404 8200 83'));
    expect(lines[4]).toContain('C4, 2.5 beats, velocity 100, after half note');
    expect(lines[4]).toContain('(with extends: gate 1200 = 2.5 beats, step 960 = half note)');
    expect(lines[6]).toContain('(with extends: step 480 = quarter note; the loop starts here)');
    expect(lines[8]).toContain('(with extends: step 260 = 0.54 beats)');
  });

  it('links a reference to both ends of its stretch, and gives it the channels that it plays', () => {
    const { bytes } = songOf('program 0, 0, 0\nA: note 1, 60, 9, 600, 0\nnote 2, 60, 9, 9, 9\nB: ref A, B');
    const reference = format.decode(bytes, 0).rows.at(-2);
    expect(reference).toMatchObject({ values: [3, 2], targets: [19, 30], tracks: 0b110 });
  });

  it('has the same rows for every song of a bank, and tracks only for the chosen one', () => {
    const [first, second] = [0, 1].map((entry) => format.decode(example, entry));
    expect(format.entries(example)).toEqual([0, 1]);
    expect(second.labels).toEqual(first.labels);
    expect(second.rows.map(({ size }) => size)).toEqual(first.rows.map(({ size }) => size));
    expect(second.rows.find(({ tracks }) => tracks !== 0).offset).toBe(second.start);
    expect(first.tracks.map(({ index }) => index)).toEqual([0, 1, 2, 3, 9]);
  });

  it('documents every status byte', () => {
    for (let status = 0; status < 256; status++) {
      const song = rawSong(`${status.toString(16).padStart(2, '0')} 00000000 83`);
      const listing = format.decode(song.bytes, 0);
      const row = listing.rows.find(({ offset }) => offset === 16);
      expect(row.opcode.kind).not.toBe('data');
      expect(documentByte(new RowDescriber(format, song, listing), row, 16).doc.length).toBeGreaterThan(40);
    }
  });

  it.each([
    ['FF01020304 83', /warning: Sega's driver stops the song at this meta event/],
    ['87 83', /error: 87 is not an event/],
    ['C00000', /error: The data ends without an end event/],
    ['003C', /error: The data ends inside this: Note/],
    ['81100001 83', /error: Points to 0x1010, outside the file/],
    ['C00001 81000101 83', /warning: This refers to bytes that are not the start of an event/],
    [
      'C00001 81000002 83',
      /warning: This reference should replay 2 events, but its passage has a "ref" after only 1/,
    ],
    ['88 C00000 83', /warning: The gate extend above lengthens nothing/],
    ['8200 83', /warning: This is the only loop marker/],
    ['8200 C00000 8200 83', /error: This repeats for ever without waiting/],
    ['103C641000 83', /warning: Sega's driver sounds nothing on channel 16/],
    ['003C641000 83', /warning: Channel 0 has chosen no tone bank/],
  ])('says what is wrong with %s', (events, message) => {
    const song = rawSong(events);
    expect(messagesOf(song)).toContainEqual(expect.stringMatching(message));
    expectPartition(format.decode(song.bytes, 0), song.bytes);
  });

  it.each([
    ['0010 0001 0010 0008 00000000 0007A120', /refuses a resolution/],
    ['01E0 0001 0010 0008 00000000 00000000', /Outside 40 to 300 BPM/],
    ['01E0 0002 0010 0008 00000000 0007A120', /claims 2 tempo entries, but there is room for only 1/],
    ['01E0 0001 0010 000C 00000000 0007A120', /not the offset of a tempo entry/],
    ['01E0 0001 0004 0008', /inside the song's header/],
    ['0003 0000000A 00001000 01E0 0001 0010 0008 00000000 0007A120', /claims 3 songs/],
    ['0001 00000007 00 01E0 0001 0010 0008 00000000 0007A120', /odd offset/],
  ])('says what is wrong with the header %s', (header, message) => {
    expect(messagesOf(rawSong('83', header))).toContainEqual(expect.stringMatching(message));
  });

  it('lists and plays any damaged file', () => fuzzSequences([example, songOf('loop 0\nloop 9').bytes]));
});

describe('recognition', () => {
  const bare = songOf('note 0, 60, 100, 10, 0').bytes;

  it('knows banks and bare songs, and what is left of them', () => {
    for (const bytes of [example, bare]) expect(detect(bytes)).toEqual({ kind: format, fit: FIT.sound });
    expect(format.detect(example.subarray(0, -1))).toBe(FIT.plausible);
    for (const bytes of [example.subarray(0, 99), bare.subarray(0, -1)])
      expect(format.detect(bytes)).toBe(FIT.damaged);
    for (const bytes of [new Uint8Array(), new Uint8Array(99), exampleBytes('night-drive.ton')]) {
      expect(format.detect(bytes)).toBe(FIT.none);
    }
  });

  it('finds them at any offset among other data, and nothing else', () => {
    let state = 1;
    const junk = new Uint8Array(300_001).map(() =>
      (state = (state * 48271) % 0x7fffffff) % 3 ? 0 : state >> 8,
    );
    expect(scanForSequences(concatBytes([junk, example, junk, bare, bare.subarray(0, -1)]))).toEqual([
      { offset: junk.length, size: example.length, format: 'saturn' },
      { offset: 2 * junk.length + example.length, size: bare.length, format: 'saturn' },
    ]);
  });
});
