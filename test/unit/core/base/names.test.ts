import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NameAllocator, safeStem } from '../../../../core/base/safe-names';
import { fuzzOptions } from '../../../support/fuzz';

describe('safe names', () => {
  it.each([
    ['SEQ_BGM 1', 'SEQ_BGM 1'],
    ['タイトル', 'タイトル'],
    ['../../up', '__.._up'],
    ['C:\\x', 'C__x'],
    ['..', '_'],
    ['.hidden', '_hidden'],
    ['-rf', '_rf'],
    ['a\x1b[2J\u202e', 'a_[2J_'],
    ['  ', 'unnamed'],
    ['end. ', 'end_'],
    ['con', 'con_'],
    ['LPT1.old', 'LPT1_.old'],
    ['console', 'console'],
  ])('%j becomes %j', (wanted, safe) => expect(safeStem(wanted)).toBe(safe));

  it('are numbered when they differ only in case or in how accents are stored', () => {
    const names = new NameAllocator(['song_2.WAV']);
    const wanted = ['song', 'SONG', 'Song', 'caf\u00e9', 'cafe\u0301'];
    expect(wanted.map((stem) => names.allocate(stem, '.wav'))).toEqual([
      'song.wav',
      'SONG_3.wav',
      'Song_4.wav',
      'caf\u00e9.wav',
      'cafe\u0301_2.wav',
    ]);
  });

  it('keep a group together when one of it is taken', () => {
    expect(new NameAllocator(['a.swar']).allocateGroup('a', ['.sseq', '.swar'])).toEqual([
      'a_2.sseq',
      'a_2.swar',
    ]);
  });

  it('are plain, short and distinct whatever is asked for', () => {
    const piece = fc.constantFrom(
      '.',
      '/',
      '\\',
      ' ',
      'a',
      'A',
      '_2',
      'NUL',
      '\0',
      'é'.repeat(200),
      '\ud800',
    );
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: piece, maxLength: 4 }));
    const property = fc.property(fc.array(fc.tuple(text, fc.array(text, { maxLength: 3 }))), (groups) => {
      const allocator = new NameAllocator();
      const names = groups.flatMap(([stem, suffixes]) =>
        allocator.allocateGroup(
          stem,
          suffixes.map((suffix) => `.${suffix}`),
        ),
      );
      expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(names.length);
      for (const name of names) {
        expect(name).not.toMatch(/[/\\:\p{C}]|^[. ]|[. ]$|^nul *(\.|$)/iu);
        expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
      }
    });
    fc.assert(property, fuzzOptions(200));
  });
});
