import { describe, expect, it } from 'vitest';
import { formatById } from '../../../../../core/files/registry';
import { exportMidi } from '../../../../../core/song/export/midi';
import { exampleBytes } from '../../../../support/corpus';
import {
  bend,
  bpm,
  cc,
  changesOf,
  imported,
  loop,
  midiOf,
  note,
  notesOf,
  program,
} from '../../../../support/imports';
import { openBytes } from '../../../../support/opened';

const soundsOf = ({ performance }) => performance.notes.map(({ sound }) => `${sound.name} ${sound.key}`);

describe.each(['n64-oot', 'n64-sm64'])('importing as %s', (target) => {
  it('keeps every length, and keys beyond one note’s reach', async () => {
    const notes = [
      [0, 47, 21],
      [48, 1, 108],
      [400, 333, 60],
      [1000, 40000, 30],
    ];
    const { performance } = await imported(midiOf([notes.map((each) => note(...each))]), target);
    expect(notesOf(performance)).toEqual(
      notes.map(([tick, length, key]) => [tick, 0, key, Math.min(length, 32767)]),
    );
  });

  it('gives a large chord a second channel with the same settings', async () => {
    const chord = [60, 62, 64, 65, 67, 69].map((key) => note(0, 48, key));
    const { performance, told } = await imported(midiOf([[cc(0, 10, 20), ...chord]]), target);
    expect(performance.notes.map(({ track }) => track)).toEqual([0, 0, 0, 0, 1, 1]);
    expect(changesOf(performance, 'pan', 1)).toEqual([[0, 20]]);
    expect(told).not.toMatch(/Left out|Cut/);
  });

  it('counts the notes that find no layer', async () => {
    const parts = Array.from({ length: 16 }, (_, channel) => [note(0, 48, 60, channel)]);
    const { performance, told } = await imported(
      midiOf([...parts, [61, 62, 63, 64].map((key) => note(0, 48, key))]),
      target,
    );
    expect(performance.notes).toHaveLength(19);
    expect(told).toMatch(/Left out 1 note, since a channel plays four/);
  });

  it('keeps the loop, the tempo, the level and the bend', async () => {
    const events = [
      bpm(0, 150),
      loop(48, 144),
      cc(0, 7, 64),
      note(0, 48, 60),
      note(48, 96, 62),
      bend(96, -8192),
    ];
    const { performance, song } = await imported(midiOf([events]), target);
    expect(performance.loop).toEqual({ startTick: 48, endTick: 144 });
    expect(performance.seconds).toBeCloseTo(1.2, 2);
    expect(song.format.midi.scale('volume', changesOf(performance, 'volume')[0][1])).toBeCloseTo(64, 0);
    expect(changesOf(performance, 'bend').at(-1)[1]).toBeCloseTo(-2, 0);
  });
});

it('takes the nearest instruments and drums of the bank, at the pitch that was heard', async () => {
  const pitched = [68, 72, 33, 47].flatMap((number, step) => [program(step, number), note(step, 1, 60)]);
  const midi = midiOf([pitched, [36, 40, 57].map((key, step) => note(10 + step, 1, key, 9))]);
  expect(soundsOf(await imported(midi, 'n64-oot'))).toEqual([
    'Oboe 60',
    'Piccolo 60',
    'Pizzicato strings 60',
    'Timpani 60',
    'Concert bass drum 35',
    'Orchestra snare (single) 38',
    'Crash cymbal 49',
  ]);
  const other = await imported(midi, { format: formatById('n64-oot'), bank: [], settings: { bank: 0x11 } });
  expect(soundsOf(other)[2]).toBe('Acoustic bass 60');
  expect(other.told).toMatch(/The bank has no sound for 3 notes/);
});

it('keeps a song’s sounds through our own MIDI export, and into another game', async () => {
  const song = (await openBytes(exampleBytes('morning-ride.ootrs'))).songs[0].load();
  const kinds = (result) => [...new Set(result.performance.notes.map(({ sound }) => sound.name))].sort();
  const expected = ['Concert bass drum', 'Oboe', 'Orchestra snare (single)', 'Pizzicato strings', 'Strings'];
  expect(kinds(await imported((await exportMidi(song)).bytes, song))).toEqual(expected);
  expect(kinds(await imported(song, 'n64-mm'))).toEqual(expected);
  expect(kinds(await imported(song, 'n64-sm64'))).toEqual(expect.arrayContaining(['Kick drum 1', 'Strings']));
});
