import { describe, expect, it } from 'vitest';
import { formatById, FORMATS } from '../../../../../core/files/registry';
import { RowDescriber } from '../../../../../core/kit/listing/describe';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { notesPlayedThrough } from '../../../../../core/song/analysis/detours';
import { documentByte, documentOpcode } from '../../../../../core/song/reading/documentation';
import { ListingSearch, parseHexBytes } from '../../../../../core/song/reading/search';
import { assembleText } from '../../../../support/assembly';
import { ownSequences } from '../../../../support/sequences';
import { looseSong } from '../../../../support/songs';

const SONG = looseSong(
  'sseq',
  assembleText(
    'volume 64\ncall Riff\nen4 64, 48\ncall Riff\njump End\nRiff:\ncs4 100, 36\ndn4 100, 12\nret\nEnd:\ngn4 100, 48\nfin',
  ),
);
const { listing, performance } = analyse(SONG);
const rowsOf = (mnemonic) => listing.rows.filter(({ opcode }) => opcode.mnemonic === mnemonic);

describe('search', () => {
  const search = new ListingSearch(new RowDescriber(formatById('sseq'), SONG, listing));
  const offsets = (query) => search.find(query).map(({ offset }) => offset);

  it('finds mnemonics, operands and meanings in any case', () => {
    for (const query of ['CS4 100 36', 'c#4', 'Dotted Eighth'])
      expect(offsets(query)).toEqual([rowsOf('cs4')[0].offset]);
  });

  it('takes one byte as an opcode, and not as an operand', () => {
    expect(offsets('0x40')).toEqual([rowsOf('en4')[0].offset]);
  });

  it('finds a run of bytes across commands', () => {
    expect(search.find('40 95')).toEqual([{ offset: rowsOf('volume')[0].offset + 1, size: 2 }]);
  });

  it('reads bytes as people type them', () => {
    for (const text of ['C1 64', 'c164', '0xC1, 0x64']) expect(parseHexBytes(text)).toEqual([0xc1, 0x64]);
    for (const text of ['', 'C', 'pan']) expect(parseHexBytes(text)).toBeUndefined();
  });
});

describe('the notes played through a command', () => {
  const played = (row) => [...notesPlayedThrough(formatById('sseq'), SONG, performance, row)];

  it('are those of that one call', () => {
    expect(rowsOf('call').map(played)).toEqual([
      [0, 1],
      [3, 4],
    ]);
  });

  it('are none for a jump', () => {
    expect(played(rowsOf('jump')[0])).toEqual([]);
  });
});

describe.each(ownSequences())('$name', ({ song }) => {
  const { format } = song;
  const analysis = analyse(song);

  it('has documentation for every byte', () => {
    const describer = new RowDescriber(format, song, analysis.listing);
    const texts = analysis.listing.rows.flatMap((row) =>
      Array.from({ length: row.size }, (_, at) =>
        JSON.stringify(documentByte(describer, row, row.offset + at)),
      ),
    );
    expect(texts).toHaveLength(song.bytes.length);
    expect(texts.filter((text) => /"doc":""|NaN|\bundefined[",]/.test(text))).toEqual([]);
  });
});

it.each(FORMATS)('$id documents every entry and operand', ({ opcodes }) => {
  const lacking = opcodes.entries
    .map(documentOpcode)
    .filter(({ title, doc, operands }) => !title || !doc || operands.some((operand) => !operand.doc));
  expect(lacking).toEqual([]);
});
