import { describe, expect, it } from 'vitest';
import {
  DRUMS,
  isUnpitched,
  PERCUSSION,
  STAND_IN_SOUNDS,
  standInIdFor,
} from '../../../../../core/kit/standin/catalogue';
import { standInInstrument } from '../../../../../core/kit/standin/instruments';
import { STAND_IN_RATE } from '../../../../../core/kit/standin/zone';
import { amplitudeAt, decibels, hertzOf, peakOf, rmsOf } from '../../../../support/signal';

const PITCHED = STAND_IN_SOUNDS.map(({ id }) => id).filter((id) => !isUnpitched(id));

/** The samples with the loop unrolled. */
function played({ pcm, loopStart }, from, count) {
  return new Float32Array(count).map((_, i) => {
    const at = from + i;
    return pcm[at < pcm.length ? at : loopStart + ((at - loopStart) % (pcm.length - loopStart))] / 32768;
  });
}

describe.each(PITCHED)('%s', (id) => {
  const zones = [0, 33, 60, 81, 127].map((key) => standInInstrument(id).zones[key]);

  it('is in tune', () => {
    for (const zone of zones.slice(2, 4)) {
      const samples = played(zone, zone.loopStart, 2 * STAND_IN_RATE);
      const at = (cents) => amplitudeAt(samples, STAND_IN_RATE, hertzOf(zone.rootKey + cents / 100));
      expect(at(0)).toBeGreaterThan(0.3 * rmsOf(samples));
      expect(at(0)).toBeGreaterThan(Math.max(at(-2), at(2)));
    }
  });

  it('is as loud as the others, and starts from silence', () => {
    for (const zone of zones.slice(1, 4)) {
      const level = decibels(rmsOf(played(zone, 0, STAND_IN_RATE / 4)));
      expect(level).toBeGreaterThan(-18);
      expect(level).toBeLessThan(-9);
      expect(zone.pcm[0]).toBe(0);
    }
  });

  it('has no click where its loop turns', () => {
    const kinks = (samples) => samples.slice(2).map((sample, i) => sample - 2 * samples[i + 1] + samples[i]);
    for (const zone of zones) {
      expect([zone.pcm.length, zone.length % 2, zone.loopStart % 2]).toEqual([zone.length, 0, 0]);
      const within = peakOf(kinks(played(zone, zone.loopStart, zone.length - zone.loopStart)));
      expect(peakOf(kinks(played(zone, zone.length - 2, 4)))).toBeLessThanOrEqual(1.05 * within + 2 / 32768);
    }
  });
});

it('gives no two sounds the same samples', () => {
  const starts = PITCHED.map((id) => standInInstrument(id).zones[60].pcm.subarray(0, 500).join());
  expect(new Set(starts).size).toBe(PITCHED.length);
});

it.each([DRUMS, PERCUSSION])('has a drum that dies away on every key of %s', (id) => {
  for (const { pcm, length, loopStart } of standInInstrument(id).zones) {
    expect([pcm.length, loopStart]).toEqual([length, undefined]);
    expect(peakOf(pcm)).toBeGreaterThan(6000);
    expect(peakOf(pcm.subarray(-8))).toBeLessThan(8);
  }
});

it('reads programs as General MIDI', () => {
  expect([0, 33, 48, 73, 128 + 73].map(standInIdFor)).toEqual(['piano', 'bass', 'strings', 'flute', 'flute']);
  const asPiano = Array.from({ length: 128 }, (_, program) => program).filter(
    (p) => standInIdFor(p) === 'piano',
  );
  expect(asPiano).toEqual([0, 1, 2, 3]);
});
