import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { disassemble } from '../../../../../core/song/assembly/disassemble';
import { completionsAt, signatureAt } from '../../../../../core/song/assembly/language/completion';
import { hoverAt } from '../../../../../core/song/assembly/language/hover';
import { splitLines } from '../../../../../core/song/assembly/tokens';
import { assembleText, expectRoundTrip } from '../../../../support/assembly';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
import { ownTexts } from '../../../../support/sequences';
import { analysedText, assemble } from '../../../../support/songs';

const FRAGMENTS = [
  ',',
  ':',
  '"',
  ';',
  '/*',
  '\n',
  '-',
  '+1',
  ':9',
  '0',
  '255',
  '65536',
  '4294967295',
  '_x:',
  '.raw\n',
];

/** Copies of a text with words and lines changed, moved and dropped, and with any of the format's mnemonics. */
function mutatedTexts(text, format) {
  const pieces = text.replace(/;.*/g, '').match(/[\w.]+|\s+|./g);
  const lines = text.split('\n').map((line) => `\n${line}\n`);
  const statement = fc
    .tuple(
      fc.constantFrom(...format.opcodes.mnemonics()),
      fc.array(fc.constantFrom(...pieces.filter((piece) => /\w/.test(piece))), { maxLength: 3 }),
    )
    .map(([mnemonic, operands]) => `\n${mnemonic} ${operands.join(', ')}\n;`);
  const change = fc.record({
    place: fc.noBias(fc.nat(pieces.length)),
    removed: fc.constantFrom(0, 0, 1, 1, 12),
    added: fc.oneof(
      fc.constantFrom('', ...FRAGMENTS),
      fc.constantFrom(...pieces),
      fc.constantFrom(...lines),
      statement,
    ),
  });
  return fc
    .array(change, { minLength: 1, maxLength: 3 })
    .map((changes) =>
      changes
        .reduce((all, { place, removed, added }) => all.toSpliced(place, removed, added), pieces)
        .join(''),
    );
}

describe.each(ownTexts())('$name', ({ text }) => {
  const { format, bytes } = assemble(text);

  it('has no problems, and comes back from its disassembly', () => {
    expect(analysedText(text).problems()).toEqual([]);
    expectRoundTrip(format.id, bytes);
  });

  it('comes back however it is damaged', () => {
    const comesBack = (damaged) => {
      expect(Buffer.compare(assembleText(disassemble(format, damaged)), damaged)).toBe(0);
    };
    fc.assert(fc.property(mutationsOf(bytes), comesBack), fuzzOptions(40));
  });

  it('gives bytes or errors inside the text, however the text is damaged', () => {
    const check = (damaged, place) => {
      const analysed = analysedText(damaged);
      const lines = splitLines(damaged);
      const problems = analysed.problems();
      expect(problems.some(({ severity }) => severity === 'error')).toBe(!analysed.assembly.bytes);
      expect(
        problems.filter(
          ({ line, column, endColumn }) => column > endColumn || endColumn > lines[line].length,
        ),
      ).toEqual([]);
      const line = place % lines.length;
      const position = { line, column: place % (lines[line].length + 1) };
      hoverAt(analysed, position);
      completionsAt(analysed, position);
      signatureAt(analysed.source, position);
    };
    fc.assert(fc.property(mutatedTexts(text, format), fc.noBias(fc.nat()), check), fuzzOptions(60));
  });
});
