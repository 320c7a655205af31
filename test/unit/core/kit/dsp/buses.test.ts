import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BUS_SAMPLES, GAIN, LONGEST_STEP, sharedBuses, STEP_UNIT } from '../../../../../core/kit/dsp/buses';
import { fuzzOptions } from '../../../../support/fuzz';

const LONG_WAVE = Float32Array.from({ length: 600_000 }, (_, at) => Math.sin(at * at));
const SHORT_WAVE = Int16Array.from({ length: 3000 }, (_, at) => Math.round(Math.sin(at * at)));
const GAINS = { left: 0.5, right: 0.25, send: 0.75, leftSlope: 0.001, rightSlope: -0.0004 };

const call = fc.record({
  samples: fc.boolean().map((isLong) => (isLong ? LONG_WAVE : SHORT_WAVE)),
  voice: fc.constantFrom(0, 31),
  send: fc.nat(15),
  index: fc.nat(900),
  fraction: fc.nat(STEP_UNIT - 1),
  step: fc.oneof(fc.nat(4 * STEP_UNIT), fc.nat(LONGEST_STEP * STEP_UNIT)),
  from: fc.nat(BUS_SAMPLES),
  count: fc.nat(BUS_SAMPLES),
});

it('adds a wave along straight lines between its samples, and touches nothing outside its stretch', () => {
  const buses = sharedBuses();
  const check = ({ samples, voice, send, index, fraction, step, from, count }) => {
    const fitting = Math.floor(((samples.length - index - 2) * STEP_UNIT) / (step + 1));
    const to = Math.min(BUS_SAMPLES, from + Math.min(count, fitting));
    for (const bus of [buses.left, buses.right, ...buses.sends]) bus.fill(1);
    for (const [name, gain] of Object.entries(GAINS)) buses.gains[GAIN[name]] = gain;
    buses.add(voice, samples, index, fraction, step, send, from, to);

    const worstError = (bus, gain, slope) =>
      bus.reduce((worst, sum, at) => {
        const place = index + (fraction + (at - from) * step) / STEP_UNIT;
        const whole = Math.floor(place);
        const value = samples[whole] + (samples[whole + 1] - samples[whole]) * (place - whole);
        const added = at >= from && at < to ? value * (gain + slope * (at - from)) : 0;
        return Math.max(worst, Math.abs(sum - 1 - added));
      }, 0);
    expect(worstError(buses.left, GAINS.left, GAINS.leftSlope)).toBeLessThan(1e-4);
    expect(worstError(buses.right, GAINS.right, GAINS.rightSlope)).toBeLessThan(1e-4);
    for (const [number, bus] of buses.sends.entries())
      expect(worstError(bus, number === send ? GAINS.send : 0, 0)).toBeLessThan(1e-4);
  };
  fc.assert(fc.property(call, check), fuzzOptions(200));
});
