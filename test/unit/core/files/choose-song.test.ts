import { describe, expect, it } from 'vitest';
import { chooseSong } from '../../../../core/files/choose-song';

const archiveOf = (names, defaultSong = 0) => ({
  songs: Object.entries(names).map(([id, name]) => ({ id, name })),
  defaultSong,
});
const rom = archiveOf(
  { seq0: 'Title', seq10: 'title', arc0_4: 'Jump', '1:seq0': 'Menu', '1:seq7': 'Click' },
  1,
);

describe('choosing a song', () => {
  it.each([
    [undefined, 'seq10'],
    ['seq0', 'seq0'],
    ['SEQ0010', 'seq10'],
    ['arc0_0004', 'arc0_4'],
    ['2', 'arc0_4'],
    ['title', 'seq10'],
    ['JUMP', 'arc0_4'],
    ['1:seq0', '1:seq0'],
    ['seq7', '1:seq7'],
  ])('%s is %s', (wanted, id) => expect(chooseSong(rom, wanted).id).toBe(id));

  it("goes by a file's own numbers where it has them, so that a gap is no song", () => {
    const ssar = archiveOf({ 0: 'Song 0', 2: 'Song 2' });
    expect(chooseSong(ssar, '0002').id).toBe('2');
    expect(() => chooseSong(ssar, '1')).toThrow(
      'There is no song "1". The file has 2 songs: 0 (Song 0), 2 (Song 2).',
    );
  });

  it('refuses an index past the end', () => expect(() => chooseSong(rom, '5')).toThrow(/no song "5"/));
});
