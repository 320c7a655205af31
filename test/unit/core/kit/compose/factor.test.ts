import fc from 'fast-check';
import { afterAll, expect, it, vi } from 'vitest';
import { fuzzOptions } from '../../../../support/fuzz';
import { bend, bpm, cc, imported, loop, midiOf, note, program } from '../../../../support/imports';

// Test files share their modules, so this one loads its own, and leaves none of them to the next.
const factoring = vi.hoisted(() => {
  vi.resetModules();
  return { isOn: true };
});
afterAll(() => void vi.resetModules());

vi.mock('../../../../../core/kit/compose/factor', async (original) => {
  const real = await original();
  const switched = (factor) => (statements, how) =>
    factoring.isOn ? factor(statements, how) : [...statements];
  return {
    ...real,
    withSubroutines: switched(real.withSubroutines),
    withReferences: switched(real.withReferences),
  };
});

const BAR = 192;
const key = fc.integer({ min: 48, max: 60 });
const event = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.tuple(key, fc.constantFrom(6, 12, 48, 700)).map(
      ([key, length]) =>
        (at, channel) =>
          note(at, length, key, channel),
    ),
  },
  fc.tuple(fc.constantFrom(7, 10), key).map(
    ([number, value]) =>
      (at, channel) =>
        cc(at, number, value, channel),
  ),
  fc.nat(3).map((number) => (at, channel) => program(at, number, channel)),
  fc.constantFrom(-4096, 0, 4096).map((value) => (at, channel) => bend(at, value, channel)),
  fc.constantFrom(100, 120, 150).map((beats) => (at) => bpm(at, beats)),
);
const bar = fc.array(fc.tuple(fc.nat(15), event), { minLength: 5, maxLength: 12 });

/** Up to three parts play a few bars in one order, so that much comes back. */
const tune = fc
  .record({
    bars: fc.array(bar, { minLength: 3, maxLength: 3 }),
    order: fc.array(fc.nat(2), { minLength: 6, maxLength: 14 }),
    parts: fc.integer({ min: 1, max: 3 }),
    loopStart: fc.option(fc.nat(3 * BAR)),
  })
  .map(({ bars, order, parts, loopStart }) =>
    midiOf([
      [note(0, 12, 40), loopStart === null ? [] : loop(loopStart, order.length * BAR)],
      ...Array.from({ length: parts }, (_, channel) =>
        order.flatMap((index, place) =>
          bars[(index + channel) % 3].map(([step, write]) => write(place * BAR + 12 * step, channel)),
        ),
      ),
    ]),
  );

/** All that is heard, without the offsets of the commands behind it. */
function heard({ notes, controls, tempos, loop, endTick, diagnostics }) {
  return {
    notes: notes.map(({ tick, endTick, track, key, velocity }) =>
      [tick, endTick, track, key, velocity].join(),
    ),
    controls: controls.map(({ tick, track, controller, value }) => [tick, track, controller, value].join()),
    tempos,
    loop,
    endTick,
    diagnostics,
  };
}

it.each(['sseq', 'saturn', 'atm', 'atm2'])('never changes a performance in %s', async (target) => {
  const bytes = { flat: 0, factored: 0 };
  await fc.assert(
    fc.asyncProperty(tune, async (midi) => {
      factoring.isOn = false;
      const flat = await imported(midi, target);
      factoring.isOn = true;
      const factored = await imported(midi, target);
      expect(heard(factored.performance)).toEqual(heard(flat.performance));
      expect(factored.song.bytes.length).toBeLessThanOrEqual(flat.song.bytes.length);
      bytes.flat += flat.song.bytes.length;
      bytes.factored += factored.song.bytes.length;
    }),
    fuzzOptions(30),
  );
  expect(bytes.factored).toBeLessThan(0.9 * bytes.flat);
});
