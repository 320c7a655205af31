import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../../../core/base/bytes';
import { hexBytes } from '../../../../../core/base/numbers';
import { detect } from '../../../../../core/files/detect';
import { formatById } from '../../../../../core/files/registry';
import { atm } from '../../../../../core/formats/atm';
import { RowDescriber } from '../../../../../core/kit/listing/describe';
import { FIT } from '../../../../../core/model/format';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { perform } from '../../../../../core/song/analysis/perform';
import { disassemble } from '../../../../../core/song/assembly/disassemble';
import { documentRow } from '../../../../../core/song/reading/documentation';
import { scannedBy } from '../../../../support/scanning';
import { assembleText, expectRoundTrip } from '../../../../support/assembly';
import { exampleBytes } from '../../../../support/corpus';
import { expectPartition, fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { assemble, looseSong } from '../../../../support/songs';
import { bytesOf, decodeAs, EXAMPLE_FORMATS, FORMAT_IDS, messagesOf, solo } from './support';

const fromHex = (text) => new Uint8Array(Buffer.from(text.replaceAll(' ', ''), 'hex'));

describe.each(EXAMPLE_FORMATS)('%s', (name, format) => {
  const bytes = exampleBytes(name);

  it('is detected, is sound and loops', () => {
    expect(detect(bytes)).toEqual({ kind: formatById(format), fit: FIT.sound });
    const { listing, performance } = analyse(looseSong(format, bytes));
    expect(listing.diagnostics).toEqual([]);
    expect(performance.ending).toBe('loops');
    expect(new Set(performance.notes.map(({ track }) => track)).size).toBe(4);
  });

  it('changes in one line of text when a note is inserted', () => {
    const edited = expectRoundTrip(format, bytes).replace('    wait', '    note cn4\n    wait');
    expect(expectRoundTrip(format, assembleText(edited))).toBe(edited);
  });

  it('is still recognised when cut, and says what is wrong', () => {
    for (const length of [10, bytes.length >> 1, bytes.length - 1]) {
      const cut = bytes.subarray(0, length);
      expect(detect(cut)?.kind.id).toBe(format);
      expect(decodeAs(format, cut).diagnostics.map(({ severity }) => severity)).toContain('error');
    }
  });
});

describe('the assembly dialect', () => {
  it.each([
    [
      'atm',
      '.channels A, A, A, A|A: repeat 3, B|stop|B: longwait 192|return',
      '02 00 00 04 00 00 00 00 00 FD 02 01 9F E0 7F FE',
    ],
    [
      'atm-draft',
      '.channels A, A, A, A|A: repeat 3, B|return|B: longwait 192|note cn1|return',
      '02 09 00 0D 00 00 00 00 00 FD 01 01 FE E0 81 00 01 FE',
    ],
    ['atm-draft', '.channels A, A, A, A|A: data|.byte 1, 2|return', '01 07 00 00 00 00 00 FF 02 01 02 FE'],
    ['atm-track', 'volume 63|cue 1|stop', '40 3F 57 01 9F'],
    ['atm2', 'note cn2|longwait16 300|return', '00 01 95 01 2B 61'],
    ['atm2', 'repeat B, 2|return|B: vibrato -3, 1|return', '02 02 06 00 0A 00 92 01 01 61 A6 01 FD 01 61'],
    ['atm2', '.channels A, A, A, A|A: loop A|return', '03 01 09 00 04 00 00 00 00 80 00 61'],
  ])('works out the header of %s: %s', (format, text, expected) => {
    expect(hexBytes(bytesOf(format, text))).toBe(expected);
    expectRoundTrip(format, fromHex(expected));
  });

  it('keeps the number of a track that shares its start with another', () => {
    expect(expectRoundTrip('atm', fromHex('02 0000 0000 00 01 00 01 9F'))).toContain(
      '.channels Track0, 0x01,',
    );
  });

  it.each([
    ['atm', 'A: stop', /"\.channels" line must name/],
    ['atm', '.channels A, A, A, A|.channels A, A, A, A|A: stop', /only one/],
    ['atm', '.count 9|.channels A, A, A, A|A: stop', /count follows from the table/],
    ['atm', '.channels A, A, A, B|A: stop', /no label "B"/],
    ['atm-track', 'A: call A', /has no track table/],
  ])('refuses %s: %s', (format, text, message) => {
    const { problems } = assemble(`.format ${format}\n${text.replaceAll('|', '\n')}`);
    expect(problems.map((problem) => problem.message).join()).toMatch(message);
  });
});

describe.each(FORMAT_IDS)('the format %s', (id) => {
  const format = formatById(id);

  it('has a template that plays', () => {
    const { listing, performance } = analyse(looseSong(id, bytesOf(id, format.dialect.template)));
    expect(listing.diagnostics).toEqual([]);
    expect(performance.notes.length).toBeGreaterThan(1);
  });

  it('documents and reassembles every opcode', () => {
    const ending = id === 'atm2' ? 0x61 : 0xfe;
    const head = id === 'atm-track' ? [] : solo(id, '').bytes;
    for (let byte = 0; byte < 256; byte++) {
      const bytes = concatBytes([head, [byte, 0, 1, 1, 1, 1, 1, 1, 1, ending]]);
      const listing = decodeAs(id, bytes);
      const row = listing.rows.find(({ offset }) => offset === head.length);
      const { doc, meaning } = documentRow(new RowDescriber(format, looseSong(id, bytes), listing), row);
      expect(row.opcode.kind).not.toBe('data');
      expect(format.opcodes.find(row.opcode.mnemonic)).toBe(row.opcode);
      expect(`${meaning}: ${doc}`).not.toMatch(/undefined\b|NaN|^:|: $/);
      expectRoundTrip(id, bytes);
    }
  });

  it('lists, plays and reassembles any damaged file', () => {
    const check = (bytes) => {
      format.detect(bytes);
      expectPartition(decodeAs(id, bytes), bytes);
      expect(perform(looseSong(id, bytes), { ticks: 3000 }).endTick).toBeLessThanOrEqual(3000);
      expect(assembleText(disassemble(format, bytes))).toEqual(bytes);
    };
    fc.assert(
      fc.property(mutationsOf(...EXAMPLE_FORMATS.map(([name]) => exampleBytes(name))), check),
      fuzzOptions(40),
    );
  });

  it('says that an empty file is empty', () => {
    expect(messagesOf(looseSong(id, new Uint8Array()))).toBe('The file is empty.');
  });
});

describe('detection', () => {
  it.each([
    [
      'a two-track song, though it starts like a Leapster file',
      '02 0000 0100 01000000 9F 4020 0A A5 9F',
      'atm',
    ],
    [
      'a three-track song, though it starts like ATMlib2',
      '03 0000 0100 0400 01000000 9F FC02 9F 0A A5 FE',
      'atm',
    ],
    ['a draft song with an effect', '01 0700 00000000 30 A5 80 01 02 03 04 05 FE', 'atm-draft'],
    ['an ATMlib2 effect with padding', '00 7440 25 45 61 0000', 'atm2'],
  ])('knows %s', (_, hex, format) => {
    expect(detect(fromHex(hex))?.kind.id).toBe(format);
  });

  it.each([
    ['zeros', '00'.repeat(64)],
    ['small 32-bit numbers', '01000000 00000000 02000000 03000000'],
    ['more of them', '02000000 01000000 00000000 10000000'],
    [
      'a long table of chance addresses',
      `40 5145 5300 ${'0000 0100 '.repeat(31)} 00000000 ${'3C 9F '.repeat(60)}`,
    ],
    ['a bare track', '403F 25 A5 9F'],
  ])('does not claim %s', (_, hex) => {
    expect(FORMAT_IDS.map((id) => formatById(id).detect(fromHex(hex)))).toEqual(
      FORMAT_IDS.map(() => FIT.none),
    );
  });

  it('finds songs inside a dump, and nothing in its other bytes', () => {
    const filler = fc.sample(fc.uint8Array({ minLength: 5000, maxLength: 5000 }), { seed: 1, numRuns: 1 })[0];
    const [first, second] = ['pixel-quest.atm', 'pixel-quest-2.atm'].map(exampleBytes);
    expect(scannedBy(atm, concatBytes([filler, first, second, filler]))).toEqual([
      { offset: filler.length, size: first.length, format: 'atm' },
      { offset: filler.length + first.length, size: second.length, format: 'atm2' },
    ]);
  });
});
