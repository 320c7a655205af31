import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { perform } from '../../../../../core/song/analysis/perform';
import { secondsAt } from '../../../../../core/kit/sequencing/time';
import { exportMidi } from '../../../../../core/song/export/midi';
import {
  choicesFileText,
  readChoicesFile,
  storedChoices,
} from '../../../../../core/song/import/choices-file';
import { scoreOfMidi } from '../../../../../core/song/import/midi';
import { Notices } from '../../../../../core/song/import/stage/notices';
import { patchedNotes } from '../../../../../core/kit/instruments/usage';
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
  TARGETS,
} from '../../../../support/imports';
import { exampleSong } from '../../../../support/instruments';

const times = (count, write) => Array.from({ length: count }, (_, index) => write(index));
const onsets = ({ performance }) =>
  performance.notes.filter(({ implied }) => !implied).map(({ tick }) => secondsAt(performance, tick));

const chords = times(4, (bar) => [60, 64, 67, 72, 76, 79].flatMap((key) => note(48 * bar, 48, key)));
const band = midiOf([
  chords,
  times(4, (bar) => note(48 * bar, 40, 50, 1)),
  times(4, (bar) => note(48 * bar, 6, 36, 9)),
]);

describe('time', () => {
  it('rounds from the start, so that no track drifts', async () => {
    const { performance } = await imported(
      midiOf([times(500, (index) => note(37 * index, 30, 60))], { ticksPerBeat: 89 }),
    );
    expect(performance.notes.map(({ tick }) => tick)).toEqual(
      times(500, (index) => Math.round((37 * index * 48) / 89)),
    );
  });

  it('takes a finer grid where a whole tempo would be out by more than 0.5%', async () => {
    const at = (beats) => imported(midiOf([[bpm(0, beats), note(0, 48, 60), note(4800, 48, 60)]]));
    expect((await at(120.3)).performance.notes[1].tick).toBe(4800);
    const finer = await at(60.5);
    expect(finer.performance.notes[1].tick).toBe(9600);
    expect(finer.told).toContain('A quarter note is 96 ticks');
  });

  it.each(TARGETS)('keeps time in %s through tempos that it may lack', async (target) => {
    const result = await imported(
      midiOf([
        [
          bpm(0, 30),
          bpm(96, 400),
          bpm(1056, 120),
          note(0, 24, 60),
          note(96, 24, 62),
          note(1056, 24, 64),
          note(1248, 24, 65),
        ],
      ]),
      target,
    );
    const heard = onsets(result);
    [0, 4, 7, 9].forEach((seconds, index) =>
      expect(Math.abs(heard[index] - heard[0] - seconds)).toBeLessThan(
        0.005 * seconds + Math.max(...result.performance.tempos.map(({ secondsPerTick }) => secondsPerTick)),
      ),
    );
  });

  it('pairs overlapping notes in order, and gives the shortest a tick', async () => {
    const { performance } = await imported(
      midiOf([[note(0, 480, 60), note(240, 480, 60), note(960, 1, 62)]], { ticksPerBeat: 480 }),
    );
    expect(notesOf(performance)).toEqual([
      [0, 0, 60, 48],
      [24, 0, 60, 48],
      [96, 0, 62, 1],
    ]);
  });
});

describe('controllers', () => {
  it('holds notes with the pedal, unless told not to', async () => {
    const midi = midiOf([
      [cc(0, 64, 127), cc(96, 64, 0), note(0, 12, 60), note(24, 12, 64), note(48, 12, 60)],
    ]);
    const lengths = async (choices) =>
      (await imported(midi, 'sseq', choices)).performance.notes.map(({ length }) => length);
    expect(await lengths({})).toEqual([48, 72, 48]);
    expect(await lengths({ pedal: false })).toEqual([12, 12, 12]);
  });

  it.each(['sseq', 'psx'])('bends by the range of RPN 0 in %s, and not by a later NRPN', async (target) => {
    const range = [cc(0, 101, 0), cc(0, 100, 0), cc(0, 6, 12), cc(1, 99, 1), cc(1, 98, 8), cc(1, 6, 3)];
    const { performance } = await imported(midiOf([[...range, bend(24, -4096), note(0, 48, 60)]]), target);
    expect(changesOf(performance, 'bend').at(-1)).toEqual([24, -6]);
  });

  it("counts what is lost, and obeys the DS's rarer controllers only on request", async () => {
    const midi = midiOf([[cc(0, 12, 40), cc(0, 93, 40), cc(9, 93, 50), cc(0, 21, 30), note(0, 48, 60)]]);
    const usual = await imported(midi);
    expect(usual.told).toMatch(/1 event of CC 12[^]*2 events of CC 93[^]*own controllers: CC 21\./);
    expect(changesOf(usual.performance, 'volume').at(-1)).toEqual([0, 100]);
    const all = await imported(midi, 'sseq', { dsControllers: 'all' });
    expect(all.performance.controls).toContainEqual(
      expect.objectContaining({ controller: 'mainVolume', value: 40 }),
    );
  });

  it("follows the PlayStation library's rules for bends and programs", async () => {
    const { song, told } = await imported(
      midiOf([[bend(0, 4096), note(12, 48, 60), program(24, 1), note(24, 6, 64), note(96, 6, 40, 1)]]),
      'psx',
    );
    const rows = song.format.decode(song.bytes, 0).rows.filter(({ opcode }) => opcode.mnemonic !== 'wait');
    expect(rows.map(({ opcode }) => opcode.mnemonic).join(' ')).toContain(
      'note bend program note rpnhigh rpnlow data bend off program off program',
    );
    expect(told).toContain('2 parts play the same program');
  });
});

describe('few voices', () => {
  it.each([
    ['atm', 16],
    ['atm2', 16],
    ['leapfrog', 12],
  ])('%s keeps the tune, the bass and the drums, and counts the rest', async (target, dropped) => {
    const { parts, performance, song, told } = await imported(band, target);
    expect(parts.map((part) => part.dropped)).toEqual([dropped, 0, 0]);
    expect(told).toContain(`Dropped ${dropped} notes`);
    expect(performance.notes.map(({ key }) => key + song.format.midi.keyOffset)).toEqual(
      expect.arrayContaining([79, 50]),
    );
  });

  it('gives the voice of a part that is left out to another', async () => {
    expect((await imported(band, 'atm', { parts: { 2: { omit: true } } })).parts[0].dropped).toBe(12);
  });

  it("counts the notes that exceed the console's voices", async () => {
    const { parts } = await imported(midiOf([times(19, (index) => note(index, 96, 50 + index))]));
    expect(parts[0].stealing).toBe(3);
  });
});

describe('choices', () => {
  const midi = midiOf([
    [
      program(0, 99),
      note(0, 48, 60),
      note(0, 48, 50, 1),
      note(0, 6, 36, 9),
      note(24, 6, 38, 9),
      note(48, 6, 42, 9),
      loop(0, 97),
    ],
  ]);
  const stored = readChoicesFile(
    readFileSync(new URL('../../../../fixtures/choices-version-1.import.json', import.meta.url)),
  );

  it('applies those of a version 1 file', async () => {
    const { performance } = await imported(midi, 'sseq', storedChoices(stored, 'sseq', false));
    const played = [...patchedNotes(performance)].map(([{ track, key }, { program }]) => [
      track,
      key,
      program,
    ]);
    expect(played).toEqual([
      [0, 48, 2],
      [9, 40, 5],
      [9, 38, 6],
    ]);
    expect(performance.loop).toEqual({ startTick: 0, endTick: 96 });
    expect(readChoicesFile(Buffer.from(choicesFileText(stored)))).toEqual(stored);
  });

  it("keeps a bank's programs out of the choices for a SoundFont", () => {
    expect(storedChoices(stored, 'sseq', true)).toEqual({ loop: 'snapped' });
  });

  it.each([
    ['{', 'not valid JSON'],
    ['{"version":2}', 'A later release'],
    ['{"version":1,"targets":{"sseq":{"parts":{"1":{"transpose":500}}}}}', 'targets.sseq.parts.1.transpose'],
  ])('refuses %s', (json, message) => expect(() => readChoicesFile(Buffer.from(json))).toThrow(message));

  it('shows silent programs, and guesses at a drum set', async () => {
    const { parts, told } = await imported(midi, await exampleSong('first-light.sseq'));
    expect(parts.map(({ programs }) => programs[0].silent)).toEqual([1, 1, 0]);
    expect(told).toMatch(/In part 1, program 99 has no sound for 1 note[^]*As a guess, part 10 plays/);
  });
});

describe('other songs as the source', () => {
  const EXAMPLES = [
    'first-light.sseq',
    'night-drive.seq',
    'harbour-waltz.seq',
    'lily-pad.syn',
    'atm',
    'atm2',
  ];

  it.each(EXAMPLES)('%s keeps its notes and loop through our own MIDI export', async (name) => {
    // The ATMlib examples slide below the lowest note that a command can name.
    const song = TARGETS.includes(name)
      ? (await imported(band, name, { loop: 'whole' })).song
      : await exampleSong(name);
    const first = (await exportMidi(song)).bytes;
    const second = (await exportMidi((await imported(first, song)).song)).bytes;
    const contents = (midi) => {
      const { parts, loop } = scoreOfMidi(midi, { TextDecoder }, new Notices());
      return [
        loop,
        parts.flatMap(({ number, notes }) =>
          notes.map(({ tick, key, length }) => `${number} ${tick} ${key} ${length}`).sort(),
        ),
      ];
    };
    expect(contents(second)).toEqual(contents(first));
  });

  it.each(TARGETS)('converts a DS song to %s', async (target) => {
    const song = await exampleSong('first-light.sseq');
    const performance = perform(song);
    const result = await imported(song, target);
    expect(onsets(result).length + result.parts.reduce((total, { dropped }) => total + dropped, 0)).toBe(
      result.parts.reduce((total, { notes }) => total + notes, 0),
    );
    expect(result.parts.map(({ number }) => number)).toEqual([0, 1, 2, 3, 4, 5, 6]);
    expect(result.performance.seconds / performance.seconds).toBeCloseTo(1, 2);
  });
});
