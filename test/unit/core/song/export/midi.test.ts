import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../../core/model/diagnostic';
import { exportMidi } from '../../../../../core/song/export/midi';
import { readMidi } from '../../../../support/exported';
import { fuzzOptions } from '../../../../support/fuzz';
import { at, control, note, scriptedSong, tempo } from '../../../../support/scripted-format';

async function exported(events, songOptions, options) {
  const { bytes, notices } = await exportMidi(scriptedSong(events, songOptions), options);
  const midi = readMidi(bytes);
  return { ...midi, track: midi.tracks[0], notices: notices.join('\n') };
}
const spans = ({ notes }) => notes.map(({ tick, key, length }) => [tick, key, length]);
const everyTrack = (count) => Array.from({ length: count }, (_, track) => note(0, track, 60, 10));

it('writes type 1 with named tracks, the meter and the tempo map', async () => {
  const { header, conductor, tracks, seconds, notices } = await exported(
    [note(0, 2, 60, 50, { velocity: 90 }), note(10, 5, 62, 50), tempo(200, 0.01)],
    { tracks: [{ index: 2, name: 'Flûte 笛' }] },
    { title: 'Song' },
  );
  expect(header).toMatchObject({ format: 1, numTracks: 3, ticksPerBeat: 100 });
  expect([conductor, ...tracks].map(({ name }) => name)).toEqual(['Song', 'Flûte 笛', 'Track 5']);
  expect(conductor.ofType('timeSignature')).toMatchObject([{ numerator: 3, denominator: 4 }]);
  expect(tracks[0]).toMatchObject({ channel: 2, notes: [{ tick: 0, key: 60, velocity: 90, length: 50 }] });
  expect([seconds, notices]).toEqual([3, '']);
});

it('keeps the time of a song with no beat, and of one too slow for MIDI', async () => {
  const beatless = await exported([tempo(0, 1 / 250)], { ticksPerQuarter: 0 });
  expect([beatless.header.ticksPerBeat, beatless.seconds]).toEqual([125, 1.6]);
  expect((await exported([tempo(0, 1)])).seconds).toBe(400);
});

it('names a track that plays nothing, and spends no channel on it', async () => {
  const { tracks, notices } = await exported(everyTrack(16).slice(1), {
    tracks: [{ index: 0, name: 'Tempo' }],
  });
  expect([tracks[0].name, tracks[0].channel, tracks[9].channel, notices]).toEqual([
    'Tempo',
    undefined,
    0,
    '',
  ]);
});

it('leaves out muted tracks', async () => {
  const { tracks } = await exported(everyTrack(3), {}, { audibleTracks: 0b101 });
  expect(tracks.map(({ name }) => name)).toEqual(['Track 0', 'Track 2']);
});

it('says what was lost and what went wrong', async () => {
  const problem = { severity: 'error', offset: 0x1c, size: 1, message: 'The jump leaves the file.' };
  const { notices } = await exported([
    at(0, (listener) => listener.unexpressed('reverb depth')),
    at(5, (listener) => listener.problem(problem)),
  ]);
  expect(notices).toBe('At 0x001C: The jump leaves the file.\nNot carried over: reverb depth.');
});

describe('controllers', () => {
  it('are scaled, clamped and numbered as General MIDI has them', async () => {
    const names = ['volume', 'pan', 'expression', 'modulation', 'damper', 'mainVolume'];
    const { track, conductor } = await exported(
      [...names.map((name, i) => control(0, 0, name, 20 * i)), note(0, 0, 14, 10, { velocity: 30 })],
      { midi: { keyOffset: 46, scale: (what, value) => (what === 'mainVolume' ? value : 3 * value) } },
    );
    expect(track.controls(7, 10, 11, 1, 64)).toEqual([
      [0, 7, 0],
      [0, 10, 60],
      [0, 11, 120],
      [0, 1, 127],
      [0, 64, 127],
      [400, 64, 0],
    ]);
    expect(track.notes).toMatchObject([{ key: 60, velocity: 90 }]);
    expect([...conductor.ofType('sysEx')[0].data]).toEqual([0x7f, 0x7f, 4, 1, 0, 100, 0xf7]);
  });

  it('start at full volume, as consoles do', async () => {
    expect((await exported(everyTrack(1))).track.controls(7)).toEqual([[0, 7, 127]]);
  });

  it('put banks in CC 0 alone, and keep their place among the notes of a tick', async () => {
    const { track } = await exported([
      control(0, 0, 'program', 5),
      note(0, 0, 60, 10),
      control(0, 0, 'program', 130),
      note(0, 0, 62, 10),
      control(0, 0, 'bank', 2),
      note(20, 0, 64, 10),
    ]);
    expect(track.notes.map(({ bank, program }) => [bank, program])).toEqual([
      [0, 5],
      [1, 2],
      [3, 2],
    ]);
    expect(track.controls(32, 91)).toEqual([]);
  });
});

describe('pitch', () => {
  it('follows the song’s bend range', async () => {
    const { track } = await exported([
      note(0, 0, 60, 300),
      control(10, 0, 'bend', -2),
      control(20, 0, 'bend', 6),
      control(20, 0, 'bendRange', 12),
    ]);
    expect(track.controls(6)).toEqual([
      [0, 6, 2],
      [20, 6, 12],
    ]);
    expect([0, 10, 20].map(track.bendAt)).toEqual([0, -2, 6]);
  });

  it('adds slides to the bend, in a range wide enough, and centres for the next note', async () => {
    const { track, notices } = await exported([
      control(0, 0, 'bend', 1),
      note(0, 0, 60, 50, { slide: { 0: -5, 10: 2.5, 20: 12 } }),
      note(100, 0, 60, 50),
    ]);
    [-4, 3.5, 13, 1].forEach((bend, i) => expect(track.bendAt([0, 10, 20, 100][i])).toBeCloseTo(bend, 2));
    expect([track.controls(6), notices]).toEqual([[[0, 6, 13]], '']);
  });

  it('reports slides that one wheel cannot follow', async () => {
    const { track, notices } = await exported([
      note(0, 0, 60, 50, { slide: { 30: 1 } }),
      note(10, 0, 64, 50),
    ]);
    expect(track.bendAt(30)).toBe(0);
    expect(notices).toMatch(/separate slides/);
  });
});

describe('notes', () => {
  it('are held through ties', async () => {
    const tied = { tied: true };
    const { track } = await exported([
      note(0, 0, 60, 10),
      note(10, 0, 60, 10, tied),
      note(20, 0, 62, 30, tied),
    ]);
    expect(spans(track)).toEqual([
      [0, 60, 20],
      [20, 62, 30],
    ]);
  });

  it('end where the next on their key starts', async () => {
    const { track, notices } = await exported([note(0, 0, 60, 100), note(30, 0, 60, 5), note(30, 0, 60, 20)]);
    expect(spans(track)).toEqual([
      [0, 60, 30],
      [30, 60, 0],
      [30, 60, 20],
    ]);
    expect(notices).toMatch(/overlap of notes on one key/);
  });

  it('survive with no length, no velocity or a key out of range', async () => {
    const { track } = await exported([note(0, 0, -1, 0, { velocity: 0 }), note(5, 0, 140, 1000)]);
    expect(track.notes).toMatchObject([
      { key: 11, velocity: 1, length: 1 },
      { key: 116, length: 395 },
    ]);
  });

  it('are never lost or left down', async () => {
    const notes = fc.array(fc.tuple(fc.nat(12), fc.nat(1), fc.nat(2), fc.nat(6)), { maxLength: 30 });
    const property = fc.asyncProperty(notes, async (all) => {
      const { tracks, endTick } = await exported(
        all.map((each) => note(...each)),
        { end: 12 },
      );
      expect([tracks.flatMap((track) => track.notes).length, endTick]).toEqual([all.length, 12]);
    });
    await fc.assert(property, fuzzOptions());
  });
});

describe('the drum channel', () => {
  it.each([10, 15, 16, 32])(
    'is left free by %i pitched tracks, each on a channel of its own',
    async (count) => {
      const { tracks, notices } = await exported(everyTrack(count));
      expect(tracks.map(({ channel }) => channel)).not.toContain(9);
      expect(new Set(tracks.map(({ port, channel }) => `${port}:${channel}`)).size).toBe(count);
      expect(notices.includes('port 2, channel 1')).toBe(count > 15);
    },
  );

  it('goes to marked tracks and to those unpitched by nature', async () => {
    const channels = async (options) =>
      (await exported(everyTrack(2), options)).tracks.map(({ channel }) => channel);
    const tracks = [{ index: 1, name: 'Noise', percussion: true }];
    expect(await channels({ standIns: { 0: 'drums' } })).toEqual([9, 1]);
    expect(await channels({ tracks })).toEqual([0, 9]);
    expect(await channels({ tracks, standIns: { 1: 'piano' } })).toEqual([0, 1]);
  });

  it('goes to guessed tracks only on request', async () => {
    const beat = Array.from({ length: 32 }, (_, i) => note(10 * i, 3, i % 2 ? 38 : 36, 5));
    expect((await exported(beat)).track.channel).toBe(3);
    expect((await exported(beat, {}, { guessDrums: true })).track.channel).toBe(9);
  });
});

describe('loops', () => {
  const looping = (options) =>
    exported([note(0, 0, 50, 10), note(100, 0, 60, 10)], { loopStart: 100 }, options);
  const markers = ({ conductor }) => conductor.ofType('marker').map(({ tick, text }) => [tick, text]);

  it('are marked, and unrolled with the marks round the last turn', async () => {
    expect(markers(await looping())).toEqual([
      [100, 'loopStart'],
      [400, 'loopEnd'],
    ]);
    const unrolled = await looping({ loops: 3 });
    expect(unrolled.track.notes.map(({ tick }) => tick)).toEqual([0, 100, 400, 700]);
    expect(markers(unrolled)).toEqual([
      [700, 'loopStart'],
      [1000, 'loopEnd'],
    ]);
  });

  it.each([
    ['cc111', [[100, 111, 0]]],
    [
      'cc110',
      [
        [100, 110, 127],
        [400, 111, 0],
      ],
    ],
    [
      'cc116',
      [
        [100, 116, 0],
        [400, 117, 127],
      ],
    ],
    ['none', []],
  ])('can be in the style %s', async (loopStyle, expected) => {
    const midi = await looping({ loopStyle });
    expect([markers(midi), midi.track.controls(110, 111, 116, 117)]).toEqual([[], expected]);
  });

  it('do not carry the last slide or bank back to their start', async () => {
    const events = [
      control(100, 0, 'program', 1),
      note(100, 0, 60, 10),
      control(200, 0, 'program', 129),
      note(200, 0, 60, 200, { slide: { 300: 2 } }),
    ];
    const { track } = await exported(events, { loopStart: 100 });
    expect(track.ofType('pitchBend')).toMatchObject([{ tick: 100, value: 0 }, { tick: 300 }]);
    expect(track.controls(0)).toEqual([
      [100, 0, 0],
      [200, 0, 1],
    ]);
  });

  it.each([0, 1.5, 1e9, NaN])('cannot number %f', async (loops) => {
    await expect(looping({ loops })).rejects.toThrow(InputError);
  });
});
