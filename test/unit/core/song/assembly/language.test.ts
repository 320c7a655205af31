import { describe, expect, it } from 'vitest';
import { formatById, FORMATS } from '../../../../../core/files/registry';
import { mnemonicsOf } from '../../../../../core/song/assembly/directives';
import { completionsAt, signatureAt } from '../../../../../core/song/assembly/language/completion';
import { hoverAt } from '../../../../../core/song/assembly/language/hover';
import {
  foldingRanges,
  mentionAt,
  outline,
  renamePlaces,
  usesOf,
} from '../../../../../core/song/assembly/language/symbols';
import { templateText } from '../../../../../core/song/assembly/templates';
import { analysedText } from '../../../../support/songs';

/** A text, and the position of the "|" in it. */
function cursorIn(marked) {
  const before = marked.slice(0, marked.indexOf('|')).split('\n');
  return [analysedText(marked.replace('|', '')), { line: before.length - 1, column: before.at(-1).length }];
}

const hover = (marked) => hoverAt(...cursorIn(marked))?.markdown.replaceAll('\\', '');
const completions = (marked) => completionsAt(...cursorIn(marked))?.items.map(({ text }) => text);
const where = ({ line, column }) => `${line}:${column}`;

const SONG = `Main:
_again: call Sub
    jump _again

; the melody
Sub:
_again: cn4 100, 36
    jump_if _again
    ret
`;

describe('hover', () => {
  it('says what the very values mean, even while another line is wrong', () => {
    expect(hover('c|s4 100, 36\nfin')).toMatch(/C#4.*dotted eighth/);
    expect(hover('c|s4 100, 36\nzzz')).toMatch(/C#4.*dotted eighth/);
    expect(hover('pan 4|8')).toContain('**pan: 48 = 25% left**');
  });

  it("takes the beat from the song's header", () => {
    const text = templateText(formatById('saturn')).replace(/^ *end/m, 'no|te 0, cn4, 100, 960, 0\nend');
    expect(hover(text.replace(/^ *loop.*/gm, ''))).toContain('half note');
  });

  it('gives the offset of a label', () => {
    expect(hover(SONG.replace('call Sub', 'call S|ub'))).toBe(
      '**Sub** · Label on line 6, offset 0x0024, used 1 time',
    );
  });

  it('has nothing for a comment or an unknown word', () => {
    expect([hover('fin ; f|in'), hover('z|zz')]).toEqual([undefined, undefined]);
  });

  it.each(FORMATS)('documents every mnemonic of $id', (format) => {
    const mnemonics = mnemonicsOf(format);
    const analysed = analysedText(mnemonics.join('\n').replace(/^\.format$/m, `.format ${format.id}`));
    const undocumented = mnemonics.filter(
      (_, line) => !(hoverAt(analysed, { line, column: 0 })?.markdown.length > 30),
    );
    expect(undocumented).toEqual([]);
  });
});

describe('completion', () => {
  it("offers the format's mnemonics", () => {
    expect(completions('Main: pa|')).toEqual(expect.arrayContaining(['pan', 'cn4', 'wait_r', '.byte']));
    expect(completions('.format saturn\n  |')).toEqual(mnemonicsOf(formatById('saturn')));
  });

  it('offers the labels in reach', () => {
    expect(completions(`${SONG}Other: opentrack 1, |`)).toEqual(['Main', 'Sub', 'Other']);
    expect(completions(`${SONG}jump _|`)).toEqual(['Main', 'Sub', '_again']);
  });

  it('offers formats, in place of all that was typed of one', () => {
    const { place, items } = completionsAt(...cursorIn('.format atm-t|'));
    expect(items.map(({ text }) => text)).toEqual(FORMATS.map(({ id }) => id));
    expect(place).toEqual({ line: 0, column: 8, endColumn: 13 });
  });

  it('offers notes for a key, and nothing for a number or in a comment', () => {
    expect(completions('porta |')).toContain('fs4');
    expect(completions('pan |')).toEqual([]);
    for (const text of ['pan 6|', '; pa|', '/* a\npa| */', '.byte "a|'])
      expect(completions(text)).toBeUndefined();
  });

  it('follows the operand being written', () => {
    const [{ source }, position] = cursorIn('cn4 100, |');
    expect(signatureAt(source, position)).toMatchObject({ opcode: { mnemonic: 'cn4' }, operand: 1 });
  });
});

describe('labels', () => {
  const analysed = analysedText(SONG);
  const labelAt = (line, column) => mentionAt(analysed.source, { line, column }).definition;

  it('leads from a use to the definition in its scope, and back', () => {
    expect(where(labelAt(7, 14).token)).toBe('6:0');
    expect(usesOf(analysed.source, labelAt(1, 0)).map(where)).toEqual(['2:9']);
  });

  it('does not take a note for a label of the same name', () => {
    const [{ source }, position] = cursorIn('cn4: porta c|n4');
    expect(mentionAt(source, position)).toBeUndefined();
  });

  it('renames a label wherever it is meant', () => {
    expect(renamePlaces(analysed, labelAt(5, 0), 'Melody').map(where)).toEqual(['1:13', '5:0']);
  });

  it.each([
    ['Main', /already defined on line 1/],
    ['2nd', /starts with a letter/],
    ['_sub', /would point elsewhere/],
  ])('refuses to rename to %s', (name, message) => {
    expect(() => renamePlaces(analysed, labelAt(5, 0), name)).toThrow(message);
  });

  it('outlines and folds them, with local ones inside', () => {
    const names = outline(analysed.source).map(({ token, children }) => [token.text, children.length]);
    expect(names).toEqual([
      ['Main', 1],
      ['Sub', 1],
    ]);
    expect(foldingRanges(analysed.source)).toEqual([
      [0, 2],
      [1, 2],
      [5, 8],
      [6, 8],
    ]);
  });
});

it("warns on its line of what the decoder finds in the text's file", () => {
  expect(analysedText('wait 1\n  jump 0x5000\n').problems()).toMatchObject([
    { severity: 'warning', line: 1, column: 2, message: expect.stringContaining('outside the file') },
  ]);
});
