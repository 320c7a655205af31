import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../../core/model/diagnostic';
import { LIMITS } from '../../../../../core/model/limits';
import { fuzzOptions, mutationsOf } from '../../../../support/fuzz';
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
  raw,
  TARGETS,
  text,
} from '../../../../support/imports';

const ascii = (words) => [...Buffer.from(words, 'latin1')];
const chunk = (name, body) => [...ascii(name), 0, 0, body.length >> 8, body.length & 255, ...body];
const header = (tracks, division = [0, 48], type = 1) => chunk('MThd', [0, type, 0, tracks, ...division]);
const file = (...chunks) => new Uint8Array(chunks.flat());
const END = [0, 0xff, 0x2f, 0];
const TWO_NOTES = [0, 0x90, 60, 100, 48, 60, 0, 0, 62, 100, 48, 62, 0];
const HEARD = [
  [0, 0, 60, 48],
  [48, 0, 62, 48],
];
const notesIn = async (...args) => notesOf((await imported(...args)).performance);

describe('files as people have them', () => {
  it('keeps running status across meta events and SysEx, and moves no note for them', async () => {
    const track = [
      0, 0x90, 60, 100, 0, 0xff, 1, 1, 65, 24, 0xf0, 3, 0x7d, 0x55, 0xf7, 24, 60, 0, 0, 62, 100, 48, 62, 0,
    ];
    const { performance, told } = await imported(file(header(1), chunk('MTrk', [...track, ...END])));
    expect(notesOf(performance)).toEqual(HEARD);
    expect(told).toContain('Left out 1 SysEx message.');
  });

  it('skips unknown chunks, and finds the MIDI in an RMID', async () => {
    const midi = [...header(1), ...chunk('XFIH', [1, 2, 3]), ...chunk('MTrk', [...TWO_NOTES, ...END])];
    const riff = [
      ...ascii('RIFF'),
      0,
      0,
      0,
      0,
      ...ascii('RMIDDISP'),
      1,
      0,
      0,
      0,
      9,
      0,
      ...ascii('data'),
      midi.length,
      0,
      0,
      0,
    ];
    expect(await notesIn(file(riff, midi, ascii('LIST'), [0, 0, 0, 0]))).toEqual(HEARD);
  });

  it('times SMPTE files by their frames, whatever tempo they state', async () => {
    const tempo = [0, 0xff, 0x51, 3, 0x0f, 0x42, 0x40];
    const { performance } = await imported(
      file(header(1, [0x100 - 24, 2]), chunk('MTrk', [...tempo, ...TWO_NOTES, ...END])),
    );
    expect(performance.seconds).toBeCloseTo(2, 1);
  });

  it('asks which song of a type 2 file is meant', async () => {
    const midi = midiOf([[note(0, 48, 60)], [note(0, 48, 72)]], { format: 2 });
    await expect(imported(midi)).rejects.toThrow('holds 2 songs');
    expect(await notesIn(midi, 'sseq', { song: 1 })).toEqual([[0, 0, 72, 48]]);
  });

  it('gives each port channels of its own', async () => {
    const onPort = (port, key) => [raw(0, { type: 'portPrefix', port }), note(0, 48, key)];
    const { performance, parts } = await imported(midiOf([onPort(0, 60), onPort(1, 64)]));
    expect(parts.map(({ number }) => number)).toEqual([0, 16]);
    expect(notesOf(performance)).toEqual([
      [0, 0, 60, 48],
      [0, 1, 64, 48],
    ]);
  });

  it.each([
    ['UTF-8', [...Buffer.from('Flûte 笛')], 'Flûte 笛'],
    ['Shift-JIS', [0x83, 0x73, 0x83, 0x41, 0x83, 0x6d], 'ピアノ'],
    ['Latin-1', ascii('Flûte'), 'Flûte'],
    ['control codes', ascii('a\x1b[2Jb'), 'a [2Jb'],
  ])('reads a name in %s', async (_, bytes, name) => {
    const track = [0, 0xff, 3, bytes.length, ...bytes, ...TWO_NOTES, ...END];
    expect((await imported(file(header(1), chunk('MTrk', track)))).parts[0].name).toBe(name);
  });
});

describe('damage', () => {
  it('keeps what comes before a cut, and names its offset', async () => {
    const whole = file(header(2), chunk('MTrk', [...TWO_NOTES, 0, 0x90, 64, 100, 48, 64, 0, ...END]));
    const { performance, told } = await imported(whole.subarray(0, 37));
    expect(notesOf(performance)).toEqual(HEARD);
    expect(told).toMatch(/Track 1 of the file is cut short at 0x0*23/);
    expect(told).toContain('with 1 of its 2 tracks');
  });

  it('finds the track behind one that states a wrong size', async () => {
    const midi = midiOf([[note(0, 48, 60)], [note(0, 48, 64, 1)]]);
    midi[21] += 3;
    const { performance, told } = await imported(midi);
    expect(performance.notes).toHaveLength(2);
    expect(told).toContain('states a wrong size');
  });

  it.each([
    ['no header', file(ascii('Hello, this is not music')), 'not a MIDI file'],
    ['no resolution', file(header(1, [0, 0]), chunk('MTrk', TWO_NOTES)), 'resolution'],
    ['no notes', file(header(1), chunk('MTrk', END)), 'no notes'],
    ['too many bytes', new Uint8Array(LIMITS.midiBytes + 1), 'at most'],
    ['too long a song', midiOf([[note(0xfffffff, 0, 60)]]), 'the limit is'],
    [
      'too many turns',
      midiOf([
        [...[1, 2, 3, 4].map(() => cc(0, 89, 127)), note(0, 1, 60), ...[1, 2, 3, 4].map(() => cc(1, 90, 0))],
      ]),
      'loops come to more',
    ],
  ])('refuses %s', (_, bytes, message) => expect(imported(bytes)).rejects.toThrow(message));

  const rich = midiOf([
    [
      bpm(0, 133),
      bpm(100, 90),
      loop(48, 192),
      raw(0, { type: 'sysEx', data: [0x7f, 0x7f, 4, 1, 0, 90, 0xf7] }),
    ],
    [
      text(0, 'Lead', 'trackName'),
      program(0, 5),
      cc(0, 101, 0),
      cc(0, 100, 0),
      cc(0, 6, 12),
      bend(60, 900),
      cc(9, 64, 127),
      note(0, 90, 60),
      note(48, 200, 60),
    ],
    [
      cc(0, 89, 2, 9),
      note(0, 6, 36, 9),
      note(24, 6, 38, 9),
      cc(48, 90, 0, 9),
      cc(50, 20, 3, 9),
      text(60, 'LABEL01', 'text'),
      text(70, 'JUMP01', 'text'),
    ],
  ]);

  it('gives a sound song or a message for any damaged file', async () => {
    let songs = 0;
    await fc.assert(
      fc.asyncProperty(mutationsOf(rich), fc.constantFrom(...TARGETS), async (midi, target) => {
        const result = await imported(midi, target).catch((error) => error);
        if (result instanceof InputError) return;
        if (result instanceof Error) throw result;
        songs++;
        const { format, bytes } = result.song;
        expect(format.decode(bytes, 0).diagnostics.filter(({ severity }) => severity === 'error')).toEqual(
          [],
        );
        expect(result.performance.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
      }),
      fuzzOptions(300),
    );
    expect(songs).toBeGreaterThan(50);
  });
});

describe('loops', () => {
  const tune = [note(0, 48, 60), note(48, 48, 62), note(96, 96, 64), note(48, 12, 40, 1)];
  const loopOf = async (marks, choices) =>
    (await imported(midiOf([marks, tune]), 'sseq', choices)).performance.loop;
  const LOOP = { startTick: 48, endTick: 192 };

  it.each([
    ['markers in any case', [text(48, 'LoopStart'), text(192, 'LOOPEND')]],
    ['cue points', [text(48, 'loop_start', 'cuePoint'), text(192, 'loop_end', 'cuePoint')]],
    ['brackets as text', [text(48, '[', 'text'), text(192, ']', 'text')]],
    ['nested markers', [text(48, 'loopStart=0'), text(192, 'loopEnd=0')]],
    ['a start alone', [text(48, 'loopStart')]],
    ['CC 111', [cc(48, 111, 0)]],
    ['CC 110 and 111', [cc(48, 110, 0), cc(192, 111, 0)]],
    ['CC 116 and 117', [cc(48, 116, 0), cc(192, 117, 127)]],
    ['CC 89 and 90', [cc(48, 89, 0), cc(192, 90, 0)]],
    ['labels and jumps', [text(48, 'LABEL00', 'text'), text(192, 'JUMP00', 'text')]],
  ])('knows %s', async (_, marks) => expect(await loopOf(marks)).toEqual(LOOP));

  it('takes CC 2 and 4 only on request', async () => {
    const marks = [cc(48, 2, 0), cc(192, 4, 0)];
    expect(await loopOf(marks)).toBeUndefined();
    expect(await loopOf(marks, { loop: 'cc2' })).toEqual(LOOP);
  });

  it('offers to snap a loop that is off the beat', async () => {
    expect((await imported(midiOf([[loop(48, 193)], tune]))).told).toContain('The loop is off the beat');
    expect(await loopOf([loop(48, 193)], { loop: 'snapped' })).toEqual(LOOP);
  });

  it('writes out a counted loop on its own track alone', async () => {
    const counted = [cc(0, 89, 3), note(0, 12, 60), cc(24, 90, 0)];
    const notes = await notesIn(midiOf([counted, [note(0, 12, 40, 1)]]));
    expect(notes.map(([tick, track]) => `${tick}/${track}`)).toEqual(['0/0', '0/1', '24/0', '48/0']);
  });

  it.each(['sseq', 'saturn', 'psx'])('restates in %s what the loop changes', async (target) => {
    const changing = [
      loop(48, 192),
      program(0, 1),
      cc(0, 10, 20),
      program(96, 2),
      cc(96, 10, 90),
      bpm(96, 60),
    ];
    const { performance } = await imported(midiOf([[...changing, ...tune]]), target);
    expect(changesOf(performance, 'pan')).toContainEqual([48, 20]);
    expect(changesOf(performance, 'program')).toContainEqual([48, 1]);
    expect(performance.loop).toEqual(LOOP);
  });
});
