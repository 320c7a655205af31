import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { formatById } from '../../../../../core/files/registry';
import { psx } from '../../../../../core/formats/psx';
import { idOf } from '../../../../../core/kit/listing/commands';
import { RowDescriber } from '../../../../../core/kit/listing/describe';
import { FIT } from '../../../../../core/model/format';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { perform } from '../../../../../core/song/analysis/perform';
import { disassemble } from '../../../../../core/song/assembly/disassemble';
import { applyEdit } from '../../../../../core/song/editing/apply-edit';
import { documentByte } from '../../../../../core/song/reading/documentation';
import { assembleText, expectRoundTrip } from '../../../../support/assembly';
import { exampleBytes, noteLines } from '../../../../support/corpus';
import { expectPartition, fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { assemble, looseSong } from '../../../../support/songs';
import { assembled, bytesOf, eventsOf, seqOf } from './songs';
import { scannedBy } from '../../../../support/scanning';

const format = formatById('psx');
const waltz = exampleBytes('harbour-waltz.seq');
const SEP_TEXT =
  '.song 0|note 0, cn4, 90|wait 48|off 0, cn4|end|.song 1|.resolution 96|note 3, dn4, 80|wait 5|end';
const sep = assembled(SEP_TEXT);

const describerOf = (bytes) => new RowDescriber(format, looseSong('psx', bytes), format.decode(bytes, 0));
const problemsOf = (bytes) => analyse(looseSong('psx', bytes)).listing.diagnostics;
const edited = (bytes, edit) => applyEdit(looseSong('psx', bytes), format.decode(bytes, 0), edit).bytes;
const rowOf = (bytes, mnemonic) =>
  format.decode(bytes, 0).rows.findIndex((row) => row.opcode.mnemonic === mnemonic);

describe('the listing', () => {
  it('gives each event its channel and meaning through running status', () => {
    const describer = describerOf(seqOf('00 913C64 24 3C00 00 FF5106EF91 00 5107A120 00 B20A30 00 FF2F00'));
    const rows = describer.listing.rows.slice(5);
    expect(rows.map((row) => `${describer.statement(row)} ; ${describer.meaning(row)}`)).toEqual([
      'note 1, cn4, 100 ; C4 on, velocity 100 (dotted eighth)',
      'wait 36 ; Wait: dotted eighth',
      'off 1, cn4 ; C4 off',
      'tempo 454545 ; Tempo: 132 BPM',
      'tempo 500000 ; Tempo: 120 BPM',
      'pan 2, 48 ; Pan: 25% left',
      'end ; End of song',
    ]);
    expect(rows.map(({ tracks }) => tracks)).toEqual([2, 0, 2, 0, 0, 4, 0]);
    expect(documentByte(describer, rows[2], rows[2].offset).quirks[0]).toMatch(/Running status/);
    expect(documentByte(describer, rows[0], rows[0].offset).title).toBe('Delta time of 0');
  });

  it('links a loop end to its start, and times every row of the example', () => {
    const { rows, diagnostics } = analyse(looseSong('psx', waltz)).listing;
    expect(rows[rowOf(waltz, 'loopend')].targets[1]).toBe(rows[rowOf(waltz, 'loopstart')].offset);
    expect(rows.slice(5, -1).filter(({ tick }) => tick < 0)).toEqual([]);
    expect(diagnostics).toEqual([]);
  });

  it.each([
    ['00 3C64', 'error', 16, /no status byte/],
    ['00 903C64 10 FF5804', 'error', 20, /meta event 58/],
    ['00 903C64 10 F001', 'error', 20, /status F0/],
    ['00 903C64 10 3C', 'error', 20, /cut short/],
    ['8080808001 903C64', 'error', 15, /longer than 4 bytes/],
    ['00 B00764 000000 000000', 'warning', 19, /no end event/],
    ['00 803C40 00 FF2F00', 'warning', 15, /console cannot read/],
    ['00 90BC40 00 FF2F00', 'warning', 15, /above 127/],
    ['00 FF51000000 00 FF2F00', 'warning', 15, /tempo of 0/],
    ['00 B0631E 00 FF2F00', 'warning', 15, /No loop has started/],
    ['00 B06314 00 0602 00 0740 10 B1631E 00 FF2F00', 'warning', 22, /goes to channel 1/],
  ])('%s has one %s at %i, and still round-trips', (events, severity, offset, message) => {
    expect(problemsOf(seqOf(events))).toMatchObject([
      { severity, offset, message: expect.stringMatching(message) },
    ]);
    expectRoundTrip('psx', seqOf(events));
  });

  it('has a command and a hover for every status and controller', () => {
    const messages = Array.from({ length: 128 }, (_, n) => [
      [0x80 + n, 1, 1],
      [0xb0, n, 1],
    ]).flat();
    for (const message of messages) {
      const describer = describerOf(concatBytes([seqOf('01'), message]));
      const row = describer.listing.rows[6];
      expect(row.opcode.kind).not.toBe('data');
      expect(documentByte(describer, row, row.offset).doc.length).toBeGreaterThan(20);
    }
  });
});

describe('SEQ and SEP', () => {
  it('takes both magics, and tells them from text and from a Heart Beat sequence', () => {
    const fitOf = (text) => format.detect(Uint8Array.from(text, (letter) => letter.charCodeAt(0)));
    expect(['pQES\0\0', 'SEQp\0\0', 'SEQplan', 'qQES\0\0'].map(fitOf)).toEqual([
      FIT.magic,
      FIT.magic,
      FIT.damaged,
      FIT.none,
    ]);
    expect(expectRoundTrip('psx', assembled('.magic "SEQp"|end'))).toContain('"SEQp"');
  });

  it('lays out a SEP, and plays each of its songs', () => {
    expect(sep).toEqual(
      bytesOf(`70514553 0000 0000 01E0 07A120 0402 0000000B 00903C5A 303C00 00FF2F00
                             0001 0060 07A120 0402 00000008 00933E50 05FF2F00`),
    );
    expect(format.entries(sep)).toEqual([0, 1]);
    expect(noteLines(perform(looseSong('psx', sep, 1)))).toEqual(['0\t3\t62\t80\t5']);
    expect(format.decode(sep, 1).tracks).toEqual([{ index: 3, name: 'Channel 3' }]);
  });

  it('reads the SEQ variant that stores a size', () => {
    const bytes = seqOf('00000008 00933E50 05FF2F00');
    expect(noteLines(perform(looseSong('psx', bytes)))).toEqual(['0\t3\t62\t80\t5']);
    expectRoundTrip('psx', bytes);
  });

  it('keeps padding after a SEP out of its last song, through an edit too', () => {
    const padded = concatBytes([sep, new Uint8Array(20)]);
    expect(expectRoundTrip('psx', padded)).toContain('.endsong');
    const after = edited(padded, {
      type: 'insert',
      row: rowOf(padded, 'off'),
      side: 'after',
      text: 'pan 0, 1',
    });
    expect(after).toEqual(
      concatBytes([assembled(SEP_TEXT.replace('cn4|end', 'cn4|pan 0, 1|end')), new Uint8Array(20)]),
    );
  });

  it('says that a SEP is cut, and plays what there is', () => {
    const cut = sep.slice(0, -2);
    expect(format.decode(cut, 1).diagnostics[0].message).toMatch(/claims 8 bytes .* only 6/);
    expect(perform(looseSong('psx', cut, 1)).notes).toHaveLength(1);
    expectRoundTrip('psx', cut);
  });

  it('finds sequences and banks inside other data, and passes over false magics', () => {
    const vab = exampleBytes('harbour-waltz.vab');
    const decoy = bytesOf('70514553 00000001 0030 07A120 0402 00 3C');
    const blob = concatBytes([decoy, sep, [9], assembled('.magic "SEQp"|end'), vab, [7, 7]]);
    expect(scannedBy(psx, blob)).toEqual([
      { offset: decoy.length, size: sep.length, format: 'psx' },
      { offset: decoy.length + sep.length + 1, size: 19, format: 'psx' },
      { offset: blob.length - 2 - vab.length, size: vab.length, format: 'vab' },
    ]);
  });
});

describe('assembly and edits', () => {
  it('assembles the template to a song that loops', () => {
    const bytes = assembleText(format.dialect.template, { format: 'psx' });
    expect(problemsOf(bytes)).toEqual([]);
    expect(perform(looseSong('psx', bytes)).loop).toEqual({ startTick: 0, endTick: 192 });
  });

  it('adds up waits, uses running status, and restates it after a tempo and at the start of a loop', () => {
    const text =
      'note 0, 60, 1|wait 100|wait 100|off 0, 60|tempo 1|off 0, 60|loopstart 0|loopcount 0, 2|pan 0, 3|end';
    expect(eventsOf(assembled(text))).toBe(
      eventsOf(seqOf('00903C01 8148 3C00 00FF51000001 00903C00 00B06314 000602 00B00A03 00FF2F00')),
    );
  });

  it.each([
    ['00 903C64 00 903E64 00 904064 00 FF2F00', '.runningstatus 0'],
    ['00 903C64 00 903E64 00 4064 00 4164 00 FF2F00', '.status 1'],
    ['00 FF5107A120 00 2F00', '.status 0'],
    ['8000 903C64 808005 FF2F00', 'wait 5:3'],
    ['00 FF2F', 'endbare'],
    ['00 FF2F00 00 FF2F00 1234', '.byte 0x12, 0x34'],
  ])('%s round-trips with "%s"', (events, line) => {
    expect(expectRoundTrip('psx', seqOf(events))).toContain(line);
  });

  it.each([
    ['.tempo 1|.tempo 2', /given twice/],
    ['end|.song 0|end', /in no song/],
    ['.song 0|.endsong|.song 1', /only follow the last/],
    ['.size 4|end', /is for a SEP/],
  ])('refuses %s', (text, message) => {
    expect(() => assembled(text)).toThrow(message);
  });

  it('gives the next event its status when the one that stored it is deleted', () => {
    const bytes = seqOf('00 913C64 10 3E64 00 FF2F00');
    expect(edited(bytes, { type: 'delete', rows: [5] })).toEqual(seqOf('10 913E64 00 FF2F00'));
  });

  it('keeps every note where it is when controllers are inserted or deleted anywhere', () => {
    const { rows } = format.decode(waltz, 0);
    const expected = noteLines(perform(looseSong('psx', waltz)));
    const text = fc.constantFrom('pan 7, 3', 'program 12, 4', 'tempo 416667', 'off 5, cn1', 'bend 6, 0, 0');
    fc.assert(
      fc.property(fc.integer({ min: 5, max: rows.length - 2 }), text, (row, line) => {
        const longer = edited(waltz, { type: 'insert', row, side: 'before', text: line });
        expect(noteLines(perform(looseSong('psx', longer)))).toEqual(expected);
        expect(edited(longer, { type: 'delete', rows: [row] })).toEqual(waltz);
      }),
      fuzzOptions(15),
    );
  });

  it('lists, performs, scans and round-trips damaged files', () => {
    const template = assembleText(format.dialect.template, { format: 'psx' });
    fc.assert(
      fc.property(mutationsOf(template, sep, sep, waltz), fc.nat(1), (bytes, entry) => {
        const { listing } = analyse(looseSong('psx', bytes, entry));
        expectPartition(listing, bytes);
        const forms = listing.rows.map(({ opcode }) => opcode).filter(({ kind }) => kind !== 'data');
        expect(forms.every((opcode) => format.opcodes.find(idOf(opcode)) === opcode)).toBe(true);
        expect(scannedBy(psx, bytes).every(({ offset, size }) => offset + size <= bytes.length)).toBe(true);
        expect(assemble(disassemble(format, bytes)).bytes).toEqual(bytes);
      }),
      fuzzOptions(150),
    );
  });
});
