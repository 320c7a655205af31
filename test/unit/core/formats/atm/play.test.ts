import { describe, expect, it } from 'vitest';
import { formatById } from '../../../../../core/files/registry';
import { NoiseRegister, stepNoise } from '../../../../../core/formats/atm/synth/chip';
import { IdleListener } from '../../../../../core/model/engine';
import { perform } from '../../../../../core/song/analysis/perform';
import { exportMidi } from '../../../../../core/song/export/midi';
import { Run } from '../../../../../core/song/playback/run';
import { exampleBytes } from '../../../../support/corpus';
import { readMidi } from '../../../../support/exported';
import { renderNative } from '../../../../support/render';
import { looseSong } from '../../../../support/songs';
import { EXAMPLE_FORMATS, messagesOf, solo, songOf, ticksAndKeys } from './support';

const runOf = (song) => new Run(song.format.start(song, new IdleListener(), 'sound'));

function render(run, count) {
  const left = new Float32Array(count);
  run.render(left, new Float32Array(count), 0, count);
  return left;
}

/** Rising edges in the second after the first tick. */
function hertz(song) {
  const { sampleRate } = song.format.audio;
  const second = renderNative(song, sampleRate + 1000).left.subarray(1000);
  return second.filter((sample, at) => sample > 0 && second[at - 1] <= 0).length;
}

describe('control flow', () => {
  it.each([
    ['atm', 'stop'],
    ['atm-draft', 'return'],
    ['atm2', 'return'],
  ])('repeats a call as often as its text says in %s', (format, end) => {
    const call = format === 'atm2' ? 'repeat Tune, 3' : 'repeat 3, Tune';
    const performance = perform(solo(format, `${call}|${end}|Tune: note 10|wait 2|return`));
    expect(performance.notes.map(({ tick }) => tick)).toEqual([0, 2, 4]);
    expect([performance.ending, performance.endTick]).toEqual(['ends', 6]);
  });

  it('runs the operand of a long wait only as release 1.2.6', () => {
    const text = 'longwait 70|wait 1|stop';
    expect(ticksAndKeys(perform(solo('atm', text)))).toEqual([[70, 5]]);
    expect(messagesOf(solo('atm', text))).toMatch(/runs its operand 05 as a command: Note/);
    expect(perform(solo('atm-later', text)).notes).toEqual([]);
  });

  it('takes the value of a cue as a note only as release 1.2.6', () => {
    const song = solo('atm-later', 'cue 9|wait 1|stop');
    expect(perform(song)).toMatchObject({ notes: [], unexpressed: ['cues for the game'] });
    expect(ticksAndKeys(perform({ ...song, format: formatById('atm') }))).toEqual([[0, 9]]);
  });

  it('passes over all of a data block in the draft', () => {
    const song = solo('atm-draft', 'data|.byte 1, 2|longwait 64|note 127|wait 1|return');
    expect(ticksAndKeys(perform(song))).toEqual([[64, 127]]);
  });

  it('takes a call to track 0 from a first track as a jump, and says so', () => {
    const text = 'Tune: note 1|wait 2|return|Main: call Tune|stop';
    const listed = songOf('atm', `.track Tune|.channels Main, Main, Main, Main|${text}`);
    expect(perform(listed).ending).toBe('loops');
    expect(messagesOf(listed)).toMatch(/never comes back/);
    expect(perform(songOf('atm', `.channels Main, Main, Main, Main|${text}`)).ending).toBe('ends');
  });

  it('ignores a third open call in ATMlib2', () => {
    const song = solo('atm2', 'call A|return|A: call B|return|B: call C|wait 1|return|C: note 1|return');
    expect(perform(song).notes).toEqual([]);
    expect(messagesOf(song)).toMatch(/two calls are already open/);
  });

  it.each([
    ['atm', 'call Bad', /without a wait/],
    ['atm', 'call Other|Other: call Bad', /only 7 deep/],
    ['atm', 'call 99|stop', /no track 99: the table ends at 1/],
    ['atm', 'note 1', /runs off the end/],
    ['atm', 'data 0:200|call Bad', /length takes 200 bytes/],
    ['atm-draft', 'effect 0x85|note 1|return', /never defined effect 85/],
    ['atm2', 'call 99|return', /no pattern 99/],
  ])('stops one bad channel of %s alone: %s', (format, bad, message) => {
    const end = format === 'atm' ? 'stop' : 'return';
    const song = songOf(
      format,
      `.channels Good, Bad, Good, Good|Good: wait 5|note 3|wait 5|${end}|Bad: ${bad}`,
    );
    const { notes, endTick } = perform(song);
    expect(notes.filter(({ key }) => key === 3).map(({ track }) => track)).toEqual([0, 2, 3]);
    expect(endTick).toBe(10);
    expect(messagesOf(song)).toMatch(message);
  });

  it('ends an ATMlib2 loop that holds no wait', () => {
    const song = solo('atm2', 'loop Main|return');
    expect(perform(song).ending).toBe('ends');
    expect(messagesOf(song)).toMatch(/without a wait/);
  });

  it('reports a tempo that wraps to 0', () => {
    expect(messagesOf(solo('atm', 'addtempo -25|wait 2|stop'))).toMatch(/divide by zero/);
  });
});

describe('loops', () => {
  const loopOf = (song) => perform(song).loop;

  it('leaves an introduction out', () => {
    const song = solo('atm', 'volume 9|note 1|wait 10|call Tune|Tune: note 2|wait 4|note 3|wait 4|call Tune');
    expect(loopOf(song)).toEqual({ startTick: 10, endTick: 18 });
  });

  it('counts the tick that a classic restart takes, which ATMlib2 does not', () => {
    expect(loopOf(solo('atm', 'restart Main, Rest, Rest, Rest|note 1|wait 8|noteoff|stop'))).toMatchObject({
      endTick: 9,
    });
    expect(loopOf(solo('atm2', 'loop Main|note 1|wait 8|return'))).toEqual({ startTick: 0, endTick: 8 });
  });

  it('waits for channels of different lengths to meet', () => {
    const song = songOf('atm', '.channels A, B, A, A|A: note 1|wait 6|call A|B: note 2|wait 4|call B');
    expect(loopOf(song)).toEqual({ startTick: 0, endTick: 12 });
  });

  it('goes on until the transposition comes round, but not for ever', () => {
    const climbing = (step) => solo('atm', `note 1|wait 4|addtranspose ${step}|call Main`);
    expect(loopOf(climbing(64))).toEqual({ startTick: 0, endTick: 16 });
    const { startTick, endTick } = loopOf(climbing(1));
    expect(endTick - startTick).toBe(4);
  });
});

describe('events', () => {
  const curveOf = (song) => perform(song).notes[0].pitchCurve.map(({ tick, semitones }) => [tick, semitones]);

  it('gives arpeggios as pitch curves', () => {
    const chord = [
      [2, 4],
      [4, 7],
      [6, 0],
    ];
    expect(curveOf(solo('atm', 'volume 9|arpeggio 0x43, 1|note 10|wait 7|stop'))).toEqual(chord);
    expect(curveOf(solo('atm2', 'volume 9|arpeggio 1, 0x47|note 10|wait 7|return'))).toEqual(chord);
  });

  it('gives slides and glissandos as pitch curves', () => {
    expect(curveOf(solo('atm', 'volume 9|note 10|pitchslide 110|wait 4|stop')).at(-1)).toEqual([
      3,
      expect.closeTo(12 * Math.log2(770 / 440), 1),
    ]);
    expect(curveOf(solo('atm2', 'volume 9|note 10|glissando 0x80|wait 3|return'))).toEqual([
      [1, -1],
      [2, -2],
    ]);
  });

  it('ends a note when it has faded, and reports the fade', () => {
    const { notes, controls } = perform(solo('atm', 'volume 6|volslide -2|note 10|wait 9|stop'));
    expect(notes).toMatchObject([{ tick: 0, endTick: 3 }]);
    const volumes = controls.filter(({ controller, track }) => controller === 'volume' && track === 0);
    expect(volumes.map(({ value }) => value)).toEqual([6, 4, 2, 0]);
  });

  it('shows drums that are made of volume changes, each from its command', () => {
    const song = songOf('atm-track', 'volume 30|wait 2|volume 40|wait 2|volume 0|wait 2|stop', {
      channel: 3,
    });
    expect(perform(song).notes).toMatchObject([
      { tick: 0, endTick: 2, implied: true, command: 0 },
      { tick: 2, endTick: 4, implied: true, command: 3 },
    ]);
  });

  it('tells the state of a channel after a seek', () => {
    const run = runOf(solo('atm', 'volume 20|volslide -1|repeat 3, Tune|stop|Tune: note cn4|wait 10|return'));
    run.skipTo(1 + 12 * 625);
    expect(Object.fromEntries(run.sequencer.trackStates()[0].fields)).toMatchObject({
      note: 'C4',
      volume: '18',
      slide: 'volume -1',
      calls: 'track 2 (1 more)',
    });
  });
});

describe('sound', () => {
  it.each([
    ['atm', 'volume 30|note an4|wait 64|stop', 440 * 2 ** (0.18 / 12)],
    ['atm-draft', 'note an4|wait 64|return', 440],
    ['atm2', 'volume 30|note an4|wait 32|return', 440],
  ])('plays A4 of %s at its pitch', (format, text, expected) => {
    expect(Math.abs(hertz(solo(format, text)) - expected)).toBeLessThan(1.5);
  });

  it('keeps an ATMlib2 pulse high for its duty', () => {
    const samples = renderNative(
      solo('atm2', 'volume 64|duty 64|note an4|wait 32|return'),
      16_256,
    ).left.subarray(256);
    expect(samples.filter((sample) => sample === 64 / 512).length / samples.length).toBeCloseTo(0.25, 2);
  });

  it('plays a sound effect on the chosen channel, wave and tempo', () => {
    const effect = (settings) => songOf('atm-track', 'volume 60|note 10|wait 10|stop', settings);
    const steps = (settings) => {
      const { left } = renderNative(effect(settings), 600);
      return left.filter((sample, at) => at > 1 && Math.abs(sample - left[at - 1]) > 0.2).length;
    };
    // Four cycles: a pulse jumps twice in each, a sawtooth once and a triangle never.
    expect([steps({}), steps({ channel: 2, sawtooth: 1 }), steps({ channel: 2 })]).toEqual([8, 4, 0]);
    expect(perform(effect({ tempo: 125 })).seconds).toBeCloseTo(10 / 250, 3);
  });

  it('skips noise as it steps it', () => {
    const skipping = new NoiseRegister();
    let stepped = (skipping.value = 0x8123);
    for (const samples of [1, 32_767, 32_768, 100_000]) {
      for (let i = 0; i < samples; i++) stepped = stepNoise(stepped);
      skipping.skip(samples);
      expect(skipping.value).toBe(stepped);
    }
  });

  describe.each(EXAMPLE_FORMATS)('%s', (name, format) => {
    const song = looseSong(format, exampleBytes(name));

    it('sounds the same after a seek', () => {
      const seeking = runOf(song);
      seeking.skipTo(200_001);
      expect(render(seeking, 20_000)).toEqual(render(runOf(song), 220_001).subarray(200_001));
    });

    it('is the sum of its tracks', () => {
      const [all, ...tracks] = [15, 1, 2, 4, 8].map((mask) => {
        const run = runOf(song);
        run.synth.audibleTracks = mask;
        return render(run, 300_000);
      });
      expect(tracks.map((samples) => samples.some((sample) => sample !== 0))).not.toContain(false);
      expect(
        all.findIndex((sample, at) => sample !== tracks.reduce((sum, track) => sum + track[at], 0)),
      ).toBe(-1);
    });
  });
});

it.each([
  ['atm', 'stop', {}, [80, 80, 79]],
  ['atm', 'stop', { sawtooth: 1 }, [80, 80, 81]],
  ['atm2', 'return', {}, [80, 80, 80]],
])('exports the waves of %s as General MIDI programs (%#)', async (format, end, settings, programs) => {
  const text = `.channels Main, Main, Main, Main|Main: volume 40|note 20|wait 8|${end}`;
  const { tracks } = readMidi((await exportMidi(songOf(format, text, settings))).bytes);
  expect(tracks.slice(0, 3).map(({ notes }) => notes[0].program)).toEqual(programs);
  expect(tracks[3].channel).toBe(9);
});
