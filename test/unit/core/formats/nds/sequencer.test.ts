import { describe, expect, it } from 'vitest';
import { IdleListener } from '../../../../../core/model/engine';
import { perform } from '../../../../../core/song/analysis/perform';
import { bankOf, messagesOf, region, sine, songOf, sseq } from './support';

const notesOf = (text, options) => perform(songOf(text, options)).notes;
const timed = (text, options) =>
  notesOf(text, options)
    .map(({ tick, key }) => `${tick}:${key}`)
    .join(' ');
const loopOf = (text, options) => Object.values(perform(songOf(text, options)).loop ?? {});

function stoppedAt(tick, text, options) {
  const { sequencer } = sseq.start(songOf(text, options), new IdleListener(), 'events');
  do sequencer.step();
  while (sequencer.tick < tick && !sequencer.ended);
  return sequencer;
}

describe('commands', () => {
  it.each([
    ['note-wait starts on', 'cn4 1, 10|dn4 1, 5|fin', '0:60 10:62'],
    ['only bit 0 of a switch counts', 'notewait 2|cn4 1, 10|dn4 1, 5|fin', '0:60 0:62'],
    ['keys are clamped', 'transpose 100|cn4 1, 1|transpose -100|cn4 1, 1|fin', '0:127 1:0'],
    ['a count is of all passes', 'loop_start 2|cn4 1, 1|loop_end|dn4 1, 1|fin', '0:60 1:60 2:62'],
    ['a fourth call is skipped', 'call A|fin|A:|cn4 1, 1|call A|ret', '0:60 1:60 2:60'],
    ['the condition starts true', 'cn4_if 1, 1|cmp_eq 0, 0|dn4_if 1, 1|fin', '0:60'],
    ['muted notes take their time', 'mute 1|cn4 1, 7|mute 0|dn4 1, 1|fin', '7:62'],
    [
      'a lower track opens a tick late',
      'alloctrack 7|opentrack 2, B|fin|A:|cn4 1, 1|fin|B:|opentrack 1, A|wait 5|fin',
      '1:60',
    ],
    ['a bad track stops alone', 'alloctrack 3|opentrack 1, A|jump 0xFFFF|A:|wait 9|cn4 1, 1|fin', '9:60'],
  ])('%s', (_, text, notes) => expect(timed(text)).toBe(notes));

  it.each([
    ['addvar 0, 3', 2],
    ['setvar 0, 32767|addvar 0, 1', -32768],
    ['setvar 0, 300|mulvar 0, 300', 24464],
    ['setvar 0, -7|divvar 0, 2', -3],
    ['setvar 0, 5|divvar 0, 0', 5],
    ['setvar 0, -7|shiftvar 0, -1', -4],
    ['setvar 0, 1|shiftvar 0, 33', 0],
    ['setvar 16, 4|subvar_v 0, 16', -5],
    // The first state after 0x12345678 is 0x75432777, and 0x7543 is 45.8% of the range.
    ['randvar 0, -999', -458],
    ['setvar_r 0, 1000, 1999', 1458],
  ])('%s leaves %i', (text, value) => expect(stoppedAt(0, `${text}|fin`).variables()[0]).toBe(value));

  it('draws for a skipped random prefix, and follows the seed', () => {
    const after = (text, seed) =>
      stoppedAt(0, `cmp_eq 0, 0|${text}|randvar 0, 30000|fin`, { seed }).variables()[0];
    expect(after('pan_r_if 0, 9')).toBe(after('pan_r 0, 9'));
    expect(after('randvar_if 1, 9')).toBe(after('pan 0'));
    expect(after('pan 0', 1)).not.toBe(after('pan 0'));
  });

  it('runs a little slower than the nominal tempo', () => {
    expect(perform(songOf('tempo 150|wait 7200|fin')).seconds).toBeCloseTo(60 * 1.00023, 2);
  });

  it("shows a track's state", () => {
    const text = 'prg 5|pan 0|pitchbend 64|mod_depth 9|call A|fin|A:|loop_start 3|wait 10|loop_end|ret';
    expect(Object.fromEntries(stoppedAt(15, text).trackStates()[0].fields)).toEqual({
      program: '5',
      volume: '127',
      pan: '100% left',
      bend: '+1',
      'returns to': '0x0028',
      loops: '2 left',
      effects: 'vibrato 9',
    });
  });
});

describe('events', () => {
  it('holds tied notes until the next, whatever their length', () => {
    const notes = notesOf('tieon|cn4 1, 5|wait 5|dn4 1, 5|wait 5|tieoff|wait 5|fin');
    expect(notes.map(({ tied, endTick }) => [tied, endTick])).toEqual([
      [false, 10],
      [true, 20],
    ]);
  });

  it('slides over the length of the note, or over the portamento time', () => {
    const [swept] = notesOf('sweep_pitch 256|cn4 1, 4|fin');
    expect(swept.pitchCurve.map(({ semitones }) => semitones)).toEqual([4, 3, 2, 1]);
    // An octave at time 8 takes 24 frames, which is 12 ticks.
    const [{ pitchCurve }] = notesOf('porta cn3|porta_time 8|cn4 1, 48|fin');
    expect([pitchCurve[0], pitchCurve.at(-1)]).toEqual([
      { tick: 0, semitones: -12 },
      { tick: 12, semitones: 0 },
    ]);
  });

  it('gives bends in semitones, high programs a bank, and the default volume', () => {
    const { controls } = perform(songOf('prg 130|pitchbend -64|bendrange 12|cn4 1, 1|fin'));
    expect(controls.map(({ controller, value }) => `${controller} ${value}`).join()).toBe(
      'bank 1,program 2,bend -1,bendRange 12,bend -6,volume 127',
    );
  });
});

describe('a note of length 0', () => {
  const text = 'cn4 127, 0|dn4 127, 1|fin';

  it('takes a tick with nothing to sound, and a fixed time on any stand-in', () => {
    expect(timed(text, { silent: true })).toBe('0:60 1:62');
    for (const id of ['drums', 'strings']) expect(timed(text, { standIns: { 0: id } })).toBe('0:60 48:62');
  });

  it('lasts as long as its sample', () => {
    // Half a second is 48 ticks. Starting the sample and noticing its end take a frame each.
    const bank = bankOf({ 0: region() }, [sine('pcm8', { periods: 256, loops: false })]);
    expect(timed(text, { bank })).toBe('0:60 50:62');
  });

  it('is held for ever if its sample loops, and the song says so', () => {
    const song = songOf(text, { bank: bankOf({ 0: region() }, [sine('pcm8')]) });
    expect(perform(song)).toMatchObject({ ending: 'loops', endTick: 384 });
    expect(messagesOf(song)).toEqual([expect.stringMatching(/^info: .*until the game stops/)]);
  });
});

describe('loops', () => {
  it.each([
    ['after an introduction', 'cn4 1, 10|L:|cn4 1, 20|jump L', [10, 30]],
    ['to the very start', 'L:|notewait_off|cn4 1, 5|wait 20|jump L', [0, 20]],
    ['not at a repeated call', 'L:|call A|call A|jump L|A:|cn4 1, 5|ret', [0, 10]],
    ['by an endless loop_start', 'loop_start 0|loop_start 3|cn4 1, 5|loop_end|loop_end', [0, 15]],
    [
      'where tracks meet again',
      'alloctrack 3|opentrack 1, B|A:|cn4 1, 20|jump A|B:|cn4 1, 30|jump B',
      [0, 60],
    ],
    [
      'once the track that kept opening another has ended',
      'alloctrack 3|loop_start 3|opentrack 1, A|wait 100|loop_end|fin|A:|cn4 1, 40|B:|dn4 1, 10|jump B',
      [300, 310],
    ],
    [
      'with a track that is opened anew in every turn',
      'alloctrack 3|L:|opentrack 1, A|wait 100|jump L|A:|cn4 1, 40|B:|dn4 1, 10|jump B',
      [40, 140],
    ],
    ['once a transposition has carried over', 'L:|cn4 1, 5|transpose 2|cn4 1, 5|jump L', [5, 15]],
    [
      'after a counter has run out',
      'setvar 0, 0|A:|cn4 1, 5|addvar 0, 1|cmp_lt 0, 9|jump_if A|B:|dn4 1, 7|jump B',
      [45, 52],
    ],
    [
      'over the cycle of a counter',
      'setvar 0, 0|L:|cn4 1, 5|addvar 0, 1|cmp_eq 0, 3|setvar_if 0, 0|jump L',
      [0, 15],
    ],
    ['despite a variable that only signals', 'L:|cn4 1, 5|addvar 0, 1|cn4 1, 5|jump L', [0, 10]],
    ['despite a test at its end', 'L:|cn4 1, 5|cn4 1, 5|cmp_eq 0, 1|cn4_if 1, 1|wait 2|jump L', [0, 12]],
    [
      'despite a note that never ends',
      'alloctrack 3|opentrack 1, B|cn4 1, 99999999|fin|B:|cn4 1, 30|jump B',
      [1, 31],
    ],
    ['despite random settings', 'L:|transpose_r -9, 9|pan_r 0, 127|cn4 1, 8|jump L', [0, 8]],
    ['despite a counter that never repeats', 'L:|addvar 0, 1|pan_v 0|cn4 1, 48|jump L', [0, 48]],
    [
      'not while another track has yet to signal',
      'alloctrack 3|opentrack 1, B|wait 99|setvar 0, 1|fin|B:|wait 1|cmp_ne 0, 1|jump_if B|fin',
      [],
    ],
    ['not where chance will end the song', 'L:|cn4 1, 5|randvar 0, 19|cmp_ne 0, 0|jump_if L|fin', []],
  ])('%s', (_, text, loop) => expect(loopOf(text)).toEqual(loop));

  it('takes in every random branch', () => {
    const { ending, notes } = perform(
      songOf('L:|cn4 1, 9|randvar 0, 9|cmp_ne 0, 0|jump_if L|dn4 1, 9|jump L'),
    );
    expect([ending, notes.filter(({ key }) => key === 62).length]).toEqual(['loops', 1]);
  });

  it.each([
    ['in silence', 'L:|wait 1|cmp_ne 4, 2|jump_if L|dn4 1, 1|fin'],
    ['in a passage', 'setvar 1, 0|L:|cn4 1, 48|cmp_eq 4, 2|jump_if E|jump L|E:|dn4 1, 1|fin'],
    ['by ending at once', 'cmp_eq 4, 2|dn4_if 1, 1|fin'],
  ])('says that a song waits for the game %s, and plays on once told', (_, text) => {
    expect(messagesOf(songOf(text))).toEqual([
      expect.stringMatching(/^info: .*game to set variable 4 \(now -1\)/),
    ]);
    const told = songOf(text, { variables: { 4: 2 } });
    expect([perform(told).notes.at(-1).key, messagesOf(told)]).toEqual([62, []]);
  });
});
