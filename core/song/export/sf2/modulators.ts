// SF2 assumes General MIDI's curves for velocity, volume and pan. These modulators bend them into a console's own.
import { CONTROL_NUMBERS, MIDI_MAX } from '../../../kit/dsp/midi-units';
import type { Instruments, Zone } from '../../../model/instruments';

/** The bits of a source, as the file stores them. */
const IS_CONTROL = 0x80;
const FALLING = 0x100;
const BIPOLAR = 0x200;
const CURVE = { linear: 0, concave: 0x400, convex: 0x800, switch: 0xc00 };
const VELOCITY = 2;
const [WHEEL, VOLUME, PAN, EXPRESSION] = (['modulation', 'volume', 'pan', 'expression'] as const).map(
  (name) => IS_CONTROL | CONTROL_NUMBERS[name],
);

const CENTRE = 64;
/** dB. How far a straight line may stray from a velocity curve, and below what level that no longer matters. */
const VELOCITY_TOLERANCE = 0.8;
const INAUDIBLE = 60;
const TYPICAL_VELOCITY = 100;
const TYPICAL_VOLUMES = [48, 64, 80, 96, 112];
const TYPICAL_PANS = [4, 8, 12, 16, 24, 32, 48, 63];

/** Adds `amount` times `source`, and times `scale` if there is one, to a generator. */
export interface Modulation {
  readonly source: number;
  readonly scale?: number;
  readonly target: 'initialAttenuation' | 'pan' | 'vibLfoToPitch';
  readonly amount: number;
}

interface Shape extends Pick<Modulation, 'source' | 'scale'> {
  /** From 0 to 1. */
  at(share: number): number;
}

const concave = (share: number): number => Math.min(1, (-40 / 96) * Math.log10(1 - share));
const convex = (share: number): number => 1 - concave(1 - share);
const fall = (value: number): number => 1 - value / MIDI_MAX;

/** The shape that fits some points best by least squares, with the amount at which it does. */
function bestFit(
  shapes: readonly Shape[],
  points: readonly (readonly [number, number])[],
): Shape & { amount: number } {
  const sum = (term: (x: number, y: number) => number): number =>
    points.reduce((total, [x, y]) => total + term(x, y), 0);
  const fits = shapes.map((shape) => {
    const amount = sum((x, y) => shape.at(x) * y) / sum((x) => shape.at(x) ** 2);
    return { ...shape, amount, error: sum((x, y) => (amount * shape.at(x) - y) ** 2) };
  });
  return fits.reduce((best, fit) => (fit.error < best.error ? fit : best));
}

const attenuating = (decibels: number, source: number, scale?: number): Modulation => ({
  source,
  scale,
  target: 'initialAttenuation',
  amount: 10 * decibels,
});

/** SF2's pan, -500 to 500, that gives two sides this balance. */
export function panFor([left, right]: readonly [number, number]): number {
  return (2000 / Math.PI) * Math.atan2(right, left) - 500;
}

/** SF2 keeps the power the same as a track pans, and turns at an even pace. Few consoles do either. */
function panModulations(panGains: NonNullable<Instruments['panGains']>): Modulation[] {
  const source = PAN | BIPOLAR;
  const sides = (step: number): (readonly [number, number])[] => [
    panGains(CENTRE - step),
    panGains(CENTRE + step),
  ];
  const pointsOf = (measure: (gains: readonly [number, number]) => number): [number, number][] =>
    TYPICAL_PANS.flatMap((step) =>
      sides(step).map((gains): [number, number] => [step / CENTRE, measure(gains)]),
    );
  const turn = bestFit(
    [
      { source, at: (share) => share },
      { source: source | CURVE.convex, at: convex },
    ],
    pointsOf((gains) => Math.abs(panFor(gains))),
  );
  const loss = bestFit(
    [
      { source, scale: source, at: (share) => share ** 2 },
      { source, scale: source | CURVE.switch, at: (share) => share },
      { source: source | CURVE.convex, scale: source | CURVE.switch, at: convex },
    ],
    pointsOf((gains) => 20 * Math.log10(Math.hypot(...panGains(CENTRE)) / Math.hypot(...gains))),
  );
  return [
    ...(turn.source === source ? [] : [{ source, target: 'pan', amount: 0 } as const]),
    { source: turn.source, target: 'pan', amount: turn.amount },
    attenuating(loss.amount, loss.source, loss.scale),
  ];
}

/** Those that every zone of a bank shares. */
export function bankModulations({ vibrato, panGains }: Instruments): Modulation[] {
  return [
    { source: WHEEL, target: 'vibLfoToPitch', amount: vibrato?.cents ?? 0 },
    ...(panGains ? panModulations(panGains) : []),
  ];
}

/** Switches off SF2's own curves for the level. */
export const WITHOUT_MIDI_CURVES: readonly Modulation[] = [VELOCITY, VOLUME, EXPRESSION].map((source) =>
  attenuating(0, source | FALLING | CURVE.concave),
);

type Attenuation = NonNullable<Zone['attenuation']>;

/** The stretches of velocity over which the level in dB is a straight line. */
function straightStretches(
  attenuation: Attenuation,
  [lowest, highest]: readonly [number, number],
): [number, number][] {
  const levels = Array.from({ length: MIDI_MAX + 1 }, (_, velocity) => attenuation(velocity, MIDI_MAX));
  const isStraight = (from: number, to: number): boolean =>
    levels.slice(from, to).every((level, step) => {
      const line = levels[from] + ((levels[to] - levels[from]) * step) / (to - from);
      return Math.abs(line - level) <= VELOCITY_TOLERANCE || Math.min(line, level) > INAUDIBLE;
    });
  const stretches: [number, number][] = [];
  for (let to = highest; to >= lowest;) {
    let from = to;
    while (from > lowest && isStraight(from - 1, to)) from--;
    stretches.unshift([from, to]);
    to = from - 1;
  }
  return stretches;
}

/** A modulator multiplies only two sources, so where velocity, volume and expression meet, velocity is taken as typical. */
function levelModulations(attenuation: Attenuation, from: number, to: number): Modulation[] {
  const volumeFit = (velocity: number, curves: readonly number[]): ReturnType<typeof bestFit> =>
    bestFit(
      curves.map((curve) => ({
        source: FALLING | curve,
        at: curve === CURVE.linear ? (share) => share : concave,
      })),
      TYPICAL_VOLUMES.map((volume) => [
        fall(volume),
        attenuation(velocity, volume) - attenuation(velocity, MIDI_MAX),
      ]),
    );
  /** What a measure would be at full velocity, and how much more at none, going by the stretch's ends. */
  const lineOf = (measure: (velocity: number) => number): [full: number, slope: number] => {
    const slope = from === to ? 0 : (measure(from) - measure(to)) / (fall(from) - fall(to));
    return [measure(to) - slope * fall(to), slope];
  };
  const typical = volumeFit(Math.min(to, Math.max(from, TYPICAL_VELOCITY)), [CURVE.linear, CURVE.concave]);
  const [level, levelSlope] = lineOf((velocity) => attenuation(velocity, MIDI_MAX));
  const [depth, depthSlope] = lineOf((velocity) => volumeFit(velocity, [typical.source & ~FALLING]).amount);
  const [volume, expression] = [VOLUME | typical.source, EXPRESSION | typical.source];
  return [
    attenuating(level, VELOCITY),
    attenuating(level + levelSlope, VELOCITY | FALLING),
    ...[volume, expression].flatMap((source) => [
      attenuating(depth, source),
      attenuating(depthSlope, source, VELOCITY | FALLING),
    ]),
    attenuating(typical.source === FALLING ? -typical.amount : 0, volume, expression),
  ].filter(({ amount }) => Math.round(amount) !== 0);
}

export interface VelocityBand {
  readonly velocities?: Zone['velocities'];
  readonly modulations: readonly Modulation[];
}

/** A zone's velocities in bands, each with the modulators that give it the console's level. */
export function velocityBands({ attenuation, velocities }: Zone): VelocityBand[] {
  if (!attenuation) return [{ velocities, modulations: [] }];
  return straightStretches(attenuation, velocities ?? [1, MIDI_MAX]).map(([from, to]) => ({
    velocities: [from, to],
    modulations: levelModulations(attenuation, from, to),
  }));
}
