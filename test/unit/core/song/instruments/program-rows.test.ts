import { describe, expect, it } from 'vitest';
import { RowDescriber } from '../../../../../core/kit/listing/describe';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { programUses, tracksOf } from '../../../../../core/kit/instruments/usage';
import { exampleSong, songFromText } from '../../../../support/instruments';

function meaningsOf(song) {
  const { listing } = analyse(song);
  const describer = new RowDescriber(song.format, song, listing);
  return listing.rows
    .filter(({ opcode }) => opcode.kind === 'instrument')
    .map((row) => describer.meaning(row));
}

describe('a program change', () => {
  it('says what it picks from the bank, and nothing of the kind without one', async () => {
    const song = await songFromText('first-light.sbnk', 'prg 80\nprg 127\nprg 46\nprg 5\nfin\nprg 80');
    expect(meaningsOf(song).map((meaning) => /\((.*)\)/.exec(meaning)?.[1])).toEqual([
      'square, 25%',
      expect.stringMatching(/^drum set, \d+ keys, \w+ to \S+$/),
      'key split, 2 zones',
      'not in the bank',
    ]);
    expect(meaningsOf({ ...song, bank: [] }).join()).not.toContain('(');
  });

  it.each(['harbour-waltz.seq', 'night-drive.seq'])('does so in %s too', async (name) => {
    expect(meaningsOf(await exampleSong(name)).join()).toMatch(
      /\((looped sample|one-shot|layered|key split)/,
    );
  });

  it("tells a Saturn song's tone banks apart", async () => {
    const song = await exampleSong('night-drive.seq');
    const bank = [7, 0, 1].map((slot) => ({ ...song.bank[0], slot }));
    const { programs } = song.format.banks.instruments({ bank });
    expect([...new Set(programs.map((program) => program.bank))]).toEqual([0, 1, 7]);
    expect(meaningsOf({ ...song, bank })).toEqual(meaningsOf(song));
  });
});

it('counts a program as used only by the tracks that play a note on it', async () => {
  const song = await songFromText('first-light.sbnk', 'prg 8\nprg 200\ncn4 100, 4\nprg 33\ndn4 100, 4\nfin');
  const uses = [...programUses(analyse(song).performance)];
  expect(uses.map(([number, { tracks, keys }]) => [number, tracksOf(tracks), [...keys.keys()]])).toEqual([
    [200, [0], [60]],
    [33, [0], [62]],
  ]);
});
