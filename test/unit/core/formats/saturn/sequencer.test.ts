import { describe, expect, it } from 'vitest';
import { IdleListener } from '../../../../../core/model/engine';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { perform } from '../../../../../core/song/analysis/perform';
import { format, songOf } from './support';

const played = (events, extent?) => perform(songOf(`bank 0, 0, 0\n${events}`), extent);
const notesOf = (events, extent?) =>
  played(events, extent).notes.map(({ tick, key, length }) => [tick, key, length]);

describe('the sequencer', () => {
  it('waits for a step before its event, and lasts until the last note ends', () => {
    const performance = played('note 0, 60, 100, 500, 3\nstep512\nprogram 0, 1, 1\nnote 0, 62, 100, 10, 0');
    expect(performance.notes.map(({ tick, endTick }) => [tick, endTick])).toEqual([
      [3, 503],
      [516, 526],
    ]);
    expect(performance).toMatchObject({ endTick: 526, ending: 'ends', seconds: expect.closeTo(0.526, 4) });
  });

  it('keeps gate extends across markers and references, but not across other events', () => {
    expect(notesOf('gate512\nprogram 0, 0, 0\nA: note 0, 60, 9, 1, 0\nB: gate512\nloop 1\nref A, B')).toEqual(
      [
        [0, 60, 1],
        [1, 60, 513],
      ],
    );
  });

  it('returns from a reference at once, counting only channel events', () => {
    const events =
      'A: step256\nnote 0, 60, 9, 1, 0\nmeta 1, 2, 3, 4\npan 0, 0, 1\nstep512\nnote 0, 61, 9, 1, 0';
    expect(notesOf(`${events}\nref A, 2\nnote 0, 62, 9, 1, 0`).map(([tick]) => tick)).toEqual([
      256, 769, 1025, 1026,
    ]);
  });

  it('points replayed notes at the commands that made them, and shows the reference in the state', () => {
    const song = songOf('A: note 0, 60, 9, 1, 5\nnote 0, 62, 9, 1, 5\nB: ref A, B');
    const { listing, performance } = analyse(song);
    expect(performance.notes.map(({ command }) => command)).toEqual([16, 21, 16, 21]);
    expect(listing.rows.at(-2).tick).toBe(10);
    const { sequencer } = format.start(song, new IdleListener(), 'events');
    while (sequencer.tick < 15) sequencer.step();
    expect(sequencer.trackStates()).toMatchObject([{ track: 0, command: 16 }]);
    expect(sequencer.trackStates()[0].fields).toContainEqual(['reference', '0x001A, 1 to go']);
  });

  it('waits on both loop markers, and repeats for ever', () => {
    const events = 'loop 10\nnote 0, 60, 9, 1, 5\nloop 15';
    expect(played(events)).toMatchObject({ loop: { startTick: 10, endTick: 30 }, ending: 'loops' });
    expect(notesOf(events, { loops: 3 }).map(([tick]) => tick)).toEqual([15, 35, 55]);
  });

  it.each([
    ['a count of 0', 'A: note 0, 60, 9, 1, 10\nref A, 0', { startTick: 10, endTick: 20 }],
    [
      'a nested reference',
      'A: pan 0, 0, 10\nB: pan 0, 1, 1\nref A, 1\nref B, 2',
      { startTick: 11, endTick: 22 },
    ],
  ])('finds the loop that %s makes', (_, events, loop) => expect(played(events).loop).toEqual(loop));

  it('changes tempo between events, and again on every turn of the loop', () => {
    const { tempos, seconds, diagnostics } = played('loop 100\n.tempodelay 50\n.tempo 1000000\nloop 200', {
      loops: 2,
    });
    expect(tempos.map(({ tick, secondsPerTick }) => [tick, secondsPerTick])).toEqual([
      [0, 0.001],
      [150, 0.002],
      [300, 0.001],
      [350, 0.002],
    ]);
    expect(seconds).toBeCloseTo(0.8, 4);
    expect(diagnostics).toEqual([]);
  });

  it('runs the tempo list on its own clock, and says when that leaves the loop', () => {
    const { tempos, diagnostics } = played('.tempoloop 0\nloop 0\npan 0, 0, 50\n.tempo 1000000\nloop 50', {
      loops: 3,
    });
    expect(tempos.map(({ tick }) => tick)).toEqual([0, 50]);
    expect(diagnostics[0].message).toMatch(/tempo list does not repeat/);
  });

  it('releases every note of a key when one gate runs out, before a new note of that tick', () => {
    const { notes } = played(
      'note 0, 60, 9, 100, 0\nnote 0, 60, 9, 10, 10\nnote 0, 60, 9, 50, 10\nnote 0, 60, 0, 9, 5',
    );
    expect(notes.map(({ endTick, length }) => [endTick, length])).toEqual([
      [20, 100],
      [20, 10],
      [25, 50],
    ]);
  });

  it('releases the notes and stops at an invalid byte', () => {
    const { notes, endTick } = played(
      'note 0, 60, 9, 400, 0\npan 0, 0, 7\ninvalid 0x90\nnote 0, 61, 9, 9, 9',
    );
    expect([notes.length, notes[0].endTick, endTick]).toEqual([1, 7, 7]);
  });

  it('stops a tick that has too many commands', () => {
    const { diagnostics } = played(`A:\n${'pan 0, 0, 0\n'.repeat(255)}B:\n${'ref A, B\n'.repeat(50)}`);
    expect(diagnostics[0].message).toMatch(/after 10000 commands/);
  });

  it('gives only controllers that mean the same in MIDI, and names the rest', () => {
    const events =
      'effect 0, 1, 0\ncc 0, 0, 5, 0\ncc 0, 2, 90, 0\npan 0, 0, 0\nbend 0, 96, 0\nprogram 0, 3, 0';
    const { controls, unexpressed } = played(events);
    expect(controls.map(({ controller, value }) => `${controller} ${value}`).join()).toBe(
      'volume 127,expression 90,pan 0,bend 1,program 3,bend 0,pan 64',
    );
    expect(unexpressed).toEqual(['tone bank numbers (CC32)', 'DSP effect programs (CC91)']);
  });
});
