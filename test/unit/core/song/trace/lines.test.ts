import { describe, expect, it } from 'vitest';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { assembleText } from '../../../../support/assembly';
import { noteLines } from '../../../../support/corpus';
import { ownSequences } from '../../../../support/sequences';
import { looseSong } from '../../../../support/songs';
import { linesOf, notesOfTrace } from '../../../../support/trace';

const sseq = (text) => looseSong('sseq', assembleText(text));
const told = (song, ticks) =>
  linesOf(song, ticks).map(({ tick, command, outcome }) => [tick, command, outcome]);

describe('a trace', () => {
  it.each(ownSequences())('of $name has the notes of its performance, and only whole rows', ({ song }) => {
    const { listing, performance } = analyse(song);
    const lines = linesOf(song);
    expect(notesOfTrace(lines)).toEqual(noteLines(performance, ['tick', 'track', 'key']));
    const run = listing.rows.filter(({ tick }) => tick >= 0 && tick < performance.endTick);
    const traced = new Set(lines.map(({ offset }) => offset));
    expect(run.filter(({ offset }) => !traced.has(offset))).toEqual([]);
    expect(lines.filter(({ command }) => command.includes(';'))).toEqual([]);
  });

  it('says what each command did', () => {
    const song = sseq('setvar 1, 2\ncmp_eq 1, 3\ncn4_if 100, 6\nloop_start 2\ndn4 90, 12\nloop_end\nfin');
    expect(told(song)).toEqual([
      [0, 'setvar 1, 2', 'var1 = 2'],
      [0, 'cmp_eq 1, 3', 'var1 is 2; false'],
      [0, 'cn4_if 100, 6', 'skipped'],
      [0, 'loop_start 2', 'loop, twice'],
      [0, 'dn4 90, 12', 'note 62, velocity 90, length 12'],
      [12, 'loop_end', 'repeat'],
      [12, 'dn4 90, 12', 'note 62, velocity 90, length 12'],
      [24, 'loop_end', 'leave'],
      [24, 'fin', ''],
    ]);
  });

  it('covers one pass of a loop, or the ticks before a given one', () => {
    const song = sseq('Top:\ncn4 100, 10\njump Top');
    expect(linesOf(song).map(({ tick }) => tick)).toEqual([0]);
    expect(linesOf(song, 21).map(({ tick }) => tick)).toEqual([0, 10, 10, 20, 20]);
    expect(linesOf(song, 0)).toEqual([]);
  });

  it('ends a track that fails with the reason', () => {
    expect(linesOf(sseq('Top:\njump Top')).at(-1).outcome).toMatch(/^to 0x001C; error: Track 0 is stopped/);
  });

  it('does not take the fading of an Arduboy note for commands', () => {
    const { song } = ownSequences().find(({ name }) => name === 'pixel-quest.bsasm');
    const ticks = linesOf(song, 16)
      .filter(({ track }) => track === 0)
      .map(({ tick }) => tick);
    expect(ticks).toEqual([0, 0, 0, 0, 0, 0, 0]);
  });
});
