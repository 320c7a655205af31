import { describe, expect, it } from 'vitest';
import { counterpartFinder } from '../../../../../core/song/reading/counterpart';
import { assembleText } from '../../../../support/assembly';
import { opened } from '../../../../support/edits';
import { looseSong } from '../../../../support/songs';

const song = (...notes) =>
  opened(
    looseSong(
      'sseq',
      assembleText(['A: call B', ...notes.map((note) => `${note} 100, 48`), 'jump A', 'B: ret'].join('\n')),
    ),
  );

describe('the counterpart of a row', () => {
  it.each([
    ['above an insertion', ['cn4', 'en4'], ['cn4', 'dn4', 'en4'], 'cn4', 'cn4'],
    ['below an insertion', ['cn4', 'en4'], ['cn4', 'dn4', 'en4'], 'en4', 'en4'],
    ['below a deletion', ['cn4', 'dn4', 'en4', 'fn4'], ['cn4', 'fn4'], 'fn4', 'fn4'],
    ['with a pointer', ['cn4'], ['cn4', 'dn4', 'en4'], 'jump', 'jump'],
    ['that was changed', ['cn4', 'dn4', 'en4'], ['cn4', 'gn4', 'en4'], 'dn4', 'gn4'],
    ['that was deleted', ['cn4', 'dn4', 'en4'], ['cn4', 'en4'], 'dn4', 'en4'],
  ])('%s is found', (_, oldNotes, newNotes, wanted, expected) => {
    const [before, after] = [song(...oldNotes), song(...newNotes)];
    expect(counterpartFinder(before.listing, after.listing)(before.row(wanted))).toBe(after.row(expected));
  });
});
