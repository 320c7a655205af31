import { expect, it } from 'vitest';
import { withGuessedStandIns } from '../../../../../core/song/playback/guess-stand-ins';
import { note, scriptedSong } from '../../../../support/scripted-format';

/** 64 steps through a pattern of keys and chords. */
const part = (track, pattern, length = 20) =>
  Array.from({ length: 64 }, (_, step) =>
    [pattern[step % pattern.length]].flat().flatMap((key) => note(step * 25, track, key, length)),
  );
const tune = part(0, [60, 62, 64, 67, 69, 72, 71, 65]);
const beat = [[36, 42], 42, [38, 42], 42];
const songOf = (parts, options) => scriptedSong(parts.flat(), { end: 1700, ...options });
const guessed = (...parts) => withGuessedStandIns(songOf(parts)).steering.standIns;

it.each([
  ['a General MIDI beat', beat, 'drums'],
  ['a kick and snare', [36, 38], 'drums'],
  ['one key that would be a crash cymbal', [57], 'percussion'],
  ['a kit on other keys', [[24, 30], 30, [26, 30], 30], 'percussion'],
  ['a bass line on the kit’s keys', [40, 35, 36, 38].flatMap((key) => Array(16).fill(key)), undefined],
  ['a walking bass', [40, 42, 44, 35, 37, 39, 40, 47], undefined],
  [
    'power chords',
    [
      [40, 47],
      [40, 47],
      [38, 45],
      [36, 43],
    ],
    undefined,
  ],
  ['timpani', [43, 48], undefined],
  ['an arpeggio', [72, 76, 79], undefined],
])('judges %s', (_name, pattern, expected) => {
  expect(guessed(tune, part(3, pattern))).toEqual({ 3: expected });
});

it('takes neither a pedal tone nor a lone beep for drums', () => {
  expect(guessed(tune, part(3, [44], 95))).toEqual({});
  expect(guessed(part(0, [72]))).toEqual({});
});

it('does not go by the track’s number alone', () => {
  expect(guessed(part(9, [60, 62, 64, 67]))).toEqual({});
});

it('keeps the user’s choices, and leaves a song with a bank alone', () => {
  const song = songOf([tune, part(1, beat), part(2, beat)], { standIns: { 1: 'bass' } });
  expect(withGuessedStandIns(song).steering.standIns).toEqual({ 1: 'bass', 2: 'drums' });
  const banked = { ...song, bank: [{ name: 'bank', slot: 0, bytes: new Uint8Array() }] };
  expect(withGuessedStandIns(banked)).toBe(banked);
});
