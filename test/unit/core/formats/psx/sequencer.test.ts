import { describe, expect, it } from 'vitest';
import { perform } from '../../../../../core/song/analysis/perform';
import { startRun } from '../../../../../core/song/playback/start-run';
import { songOf } from './songs';

const BEAT = 'note 0, cn4, 100|wait 10|off 0, cn4';
const startsOf = (song, extent?) => perform(song, extent).notes.map(({ tick }) => tick);
const controlsOf = (song, wanted) =>
  perform(song).controls.flatMap(({ track, controller, value }) =>
    controller === wanted ? [[track, value]] : [],
  );

describe('loops', () => {
  it('skips the wait after the start marker when it jumps, at once if it is endless', () => {
    const song = songOf(`loopstart 0|wait 3|loopcount 0, 127|${BEAT}|loopend 0|wait 7|end`);
    expect(startsOf(song, { ticks: 30 })).toEqual([3, 13, 23]);
    expect(perform(song)).toMatchObject({ ending: 'loops', loop: { startTick: 3, endTick: 13 } });
  });

  it.each(['loopcount', 'loopcount98'])(
    'plays a %s of 3 three times, with the wait after the end each time',
    (count) => {
      const song = songOf(`loopstart 0|${count} 0, 3|${BEAT}|loopend 0|wait 5|note 1, dn4, 1|end`);
      expect(startsOf(song)).toEqual([0, 15, 30, 45]);
      expect(perform(song).notes.map(({ key }) => key)).toEqual([60, 60, 60, 62]);
    },
  );

  it.each(['', 'loopcount 0, 0', 'loopcount 0, 1'])('falls through with "%s"', (count) => {
    expect(startsOf(songOf(`loopstart 0|${count}|${BEAT}|loopend 0|end`))).toEqual([0]);
  });

  it('lets a later start replace an earlier one', () => {
    const text = `loopstart 0|loopcount 0, 127|${BEAT}|loopstart 0|loopcount 0, 2|${BEAT}|loopend 0|loopend 0|end`;
    expect(perform(songOf(text))).toMatchObject({ ending: 'ends', endTick: 30 });
  });

  it('plays straight through with followLoops at 0', () => {
    const song = songOf(`loopstart 0|loopcount 0, 127|${BEAT}|loopend 0|${BEAT}|end`, {
      settings: { followLoops: 0 },
    });
    expect(perform(song)).toMatchObject({ ending: 'ends', endTick: 20 });
  });

  it('counts the first play as an introduction if later ones start at another tempo', () => {
    const song = songOf(`loopstart 0|loopcount 0, 127|${BEAT}|tempo 250000|${BEAT}|loopend 0|end`);
    expect(perform(song).loop).toEqual({ startTick: 20, endTick: 40 });
  });

  it('ends a note at its written length when the jump passes over its note off', () => {
    const song = songOf(
      'loopstart 0|loopcount 0, 127|wait 8|note 0, cn4, 9|wait 2|loopend 0|wait 3|off 0, cn4|end',
    );
    const { notes } = perform(song, { ticks: 26 });
    expect(notes.map(({ tick, endTick, length }) => [tick, endTick, length])).toEqual([
      [8, 13, 5],
      [18, 23, 5],
    ]);
  });

  it.each(['pan 0, 1', 'tempo 1|wait 1'])('stops an endless loop of "%s"', (body) => {
    const { ending, diagnostics } = perform(songOf(`loopstart 0|loopcount 0, 127|${body}|loopend 0|end`), {
      ticks: 1e9,
    });
    expect([ending, diagnostics[0].message]).toEqual(['ends', expect.stringMatching(/takes no time/)]);
  });
});

describe('events', () => {
  it('times ticks by the header and by tempo events', () => {
    expect(perform(songOf('wait 96|tempo 250000|wait 96|end')).seconds).toBeCloseTo(1.5, 4);
  });

  it('releases the oldest of overlapping notes, and the rest at the end', () => {
    const { notes } = perform(
      songOf('note 0, cn4, 1|wait 2|note 0, cn4, 2|wait 3|midioff 0, cn4, 0|wait 4|end'),
    );
    expect(notes.map(({ endTick, length }) => [endTick, length])).toEqual([
      [5, 5],
      [9, 7],
    ]);
  });

  it('starts a channel on the program with its own number, and resets it to that', () => {
    expect(controlsOf(songOf('program 5, 40|reset 5, 0|end'), 'program')).toEqual([
      [5, 5],
      [5, 40],
      [5, 5],
    ]);
  });

  it('bends by the high byte alone, over 2 semitones without a bank', () => {
    const song = songOf('bend 0, 99, 127|bend 0, 99, 32|bend 0, 99, 64|end');
    expect(controlsOf(song, 'bend')).toEqual([
      [0, 2],
      [0, -1],
      [0, 0],
    ]);
  });

  it('gives a program volume to every channel on that program', () => {
    const song = songOf('program 1, 0|programvolume 0, 50|program 1, 9|end');
    expect(controlsOf(song, 'expression')).toEqual([
      [0, 50],
      [1, 50],
      [1, 127],
    ]);
  });

  it('names what it cannot express, which a loop count is not', () => {
    const text = `reverb 0, 9|bank 0, 1|mark 0|loopstart 0|loopcount 0, 2|${BEAT}|loopend 0|end`;
    expect(perform(songOf(text)).unexpressed).toEqual([
      'reverb depth',
      'switches to another VAB bank',
      'marks for the game',
    ]);
  });

  it('shows the state of each channel after a seek', () => {
    const run = startRun(
      songOf('loopstart 2|loopcount 2, 3|pan 2, 48|note 2, en4, 9|wait 96|off 2, en4|loopend 2|end'),
    );
    run.skipTo(1.5 * 44100);
    const [{ track, fields }] = run.sequencer.trackStates();
    expect(track).toBe(2);
    expect(Object.fromEntries(fields)).toMatchObject({
      program: '2',
      pan: '25% left',
      keys: 'E4',
      loop: '2 left',
    });
  });
});
