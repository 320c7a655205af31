import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { perform } from '../../../core/song/analysis/perform';
import { SongLengths } from '../../../extension/editor/song-lengths';
import { looseSong } from '../../support/songs';

const song = looseSong('saturn', new Uint8Array(readFileSync('examples/night-drive.seq')));

function list() {
  const loaded = [];
  const reported = [];
  const load = async (songId) => {
    loaded.push(songId);
    if (songId === 'broken') throw new Error('It is cut short.');
    return song;
  };
  const ids = () => reported.map(({ songId }) => songId);
  return { lengths: new SongLengths(load, (batch) => reported.push(...batch)), loaded, reported, ids };
}

describe('song lengths', () => {
  it('come for every song asked for, a broken one included', async () => {
    const { lengths, reported } = list();
    lengths.want(['broken', 'a']);
    await expect
      .poll(() => reported)
      .toEqual([
        { songId: 'broken', loops: false },
        { songId: 'a', seconds: perform(song).seconds, loops: true },
      ]);
  });

  it('are not worked out for songs that have scrolled away', async () => {
    const { lengths, loaded, ids } = list();
    lengths.want(['a', 'b', 'c']);
    lengths.want(['d']);
    await expect.poll(ids).toEqual(['d']);
    expect(loaded).toEqual(['d']);
  });

  it('are renewed only for songs that the list has', async () => {
    const { lengths, ids } = list();
    lengths.want(['a']);
    await expect.poll(ids).toEqual(['a']);
    lengths.renew(['b', 'a']);
    await expect.poll(ids).toEqual(['a', 'a']);
  });
});
