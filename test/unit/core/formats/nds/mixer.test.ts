import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CYCLES_PER_SAMPLE, ONE_SHOT } from '../../../../../core/formats/nds/bank/wave';
import { Mixer } from '../../../../../core/formats/nds/synth/mixer';
import { fuzzOptions } from '../../../../support/fuzz';

const FRAMES = 3000;

function waveOf({ length, loops, salt }) {
  const samples = Int16Array.from({ length }, (_, at) => Math.imul(at + salt, 0x9e3779b1) >> 16);
  return { length, loopStart: loops ? length >> 2 : ONE_SHOT, firstStep: 3, samples: () => samples };
}

/** One side of one channel, a sample at a time and by plain division. */
function plainSide(wave, timer, factor) {
  const { length, loopStart } = wave;
  return Float32Array.from({ length: FRAMES }, (_, frame) => {
    let at = Math.floor(((frame + 1) * CYCLES_PER_SAMPLE) / timer) - wave.firstStep;
    if (at >= length && loopStart !== ONE_SHOT) at = loopStart + ((at - length) % (length - loopStart));
    return (((wave.samples()[at] ?? 0) * factor) >> 18) / 32768;
  });
}

const voice = fc.record({
  length: fc.oneof(fc.integer({ min: 4, max: 300 }), fc.integer({ min: 8000, max: 60_000 })),
  loops: fc.boolean(),
  salt: fc.nat(1000),
  timer: fc.oneof(fc.integer({ min: 16, max: 1024 }), fc.integer({ min: 16, max: 0xffff })),
  pan: fc.nat(126),
});

it('mixes waves of any length at any pitch exactly, in blocks of any size, while another mixer takes turns', () => {
  const check = (voices, block, index) => {
    const players = voices.map((spec) => {
      const [mixer, wave] = [new Mixer(), waveOf(spec)];
      const channel = Object.assign(mixer.channels[index], { timer: spec.timer });
      channel.setVolume(127, spec.pan);
      channel.start(wave);
      return { ...spec, mixer, wave, left: new Float32Array(FRAMES), right: new Float32Array(FRAMES) };
    });
    for (let at = 0; at < FRAMES; at += block)
      for (const { mixer, left, right } of players) mixer.mix(left, right, at, Math.min(block, FRAMES - at));
    for (const { wave, timer, pan, left, right } of players) {
      const [plainLeft, plainRight] = [128 - pan, pan].map((share) => plainSide(wave, timer, 127 * share));
      expect(left.findIndex((sample, at) => sample !== plainLeft[at] || right[at] !== plainRight[at])).toBe(
        -1,
      );
    }
  };
  const voices = fc.array(voice, { minLength: 1, maxLength: 2 });
  fc.assert(fc.property(voices, fc.integer({ min: 1, max: 700 }), fc.nat(15), check), fuzzOptions(150));
});
