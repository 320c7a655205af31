// A small Zelda bank with its samples, made from sine waves.
const RATE = 32000;
const FRAME = 16;
/** The one predictor: the weights of the last sample, and of the one before it. */
const [LAST, BEFORE_LAST] = [1.875, -0.9375];

interface Sound {
  readonly name: string;
  /** Samples in one cycle of its pitch. */
  readonly period: number;
  readonly pcm: readonly number[];
  readonly loops: boolean;
  /** Pairs of a time and a level. */
  readonly envelope: readonly number[];
  readonly releaseRate: number;
}

function tone(length: number, period: number, partials: readonly number[], halfLife = Infinity): number[] {
  const partialAt = (at: number, level: number, harmonic: number): number =>
    level * Math.sin((2 * Math.PI * harmonic * at) / period) * 0.5 ** ((harmonic * at) / halfLife);
  return Array.from({ length }, (_, at) =>
    partials.reduce((sum, level, index) => sum + partialAt(at, level, index + 1), 0),
  );
}

const SOUNDS: readonly Sound[] = [
  {
    name: 'comb',
    period: 64,
    pcm: tone(24000, 64, [15000, 2000, 0, 5000], 3500),
    loops: false,
    envelope: [1, 32700, -1, 0],
    releaseRate: 200,
  },
  {
    name: 'hum',
    period: 256,
    pcm: tone(1024, 256, [12000, 6000, 2500, 1000]),
    loops: true,
    envelope: [24, 32700, 240, 28000, -1, 0],
    releaseRate: 235,
  },
];

/** What the predictor gives over 8 samples, from these two before them, with 2048 as 1. */
function response(beforeLast: number, last: number): number[] {
  const samples = [beforeLast, last];
  for (let at = 0; at < 8; at++) samples.push(LAST * samples[at + 1] + BEFORE_LAST * samples[at]);
  return samples.slice(2).map((value) => Math.round(2048 * value));
}

const [OLDER, NEWER] = [response(1, 0), response(0, 1)];

/** A frame's nibbles at one shift, and what they decode to. Undefined if the shift is too small. */
function frameAt(
  wanted: readonly number[],
  before: readonly number[],
  shift: number,
): { nibbles: number[]; decoded: number[] } | undefined {
  const nibbles: number[] = [];
  const decoded = before.slice(-2);
  for (let at = 0; at < FRAME; at++) {
    const [group, i] = [at & 8, at & 7];
    let sum = OLDER[i] * decoded[group] + NEWER[i] * decoded[group + 1];
    for (let k = 0; k < i; k++) sum += NEWER[i - 1 - k] * (nibbles[group + k] << shift);
    const nibble = Math.round((wanted[at] - (sum >> 11)) / 2 ** shift);
    if (Math.abs(nibble) > 7) return undefined;
    nibbles.push(nibble);
    decoded.push((nibble << shift) + (sum >> 11));
  }
  return { nibbles, decoded: decoded.slice(2) };
}

function encode(pcm: readonly number[]): { bytes: Uint8Array; decoded: number[] } {
  const bytes: number[] = [];
  const decoded = [0, 0];
  for (let start = 0, shift = 0; start < pcm.length;) {
    const frame = frameAt(pcm.slice(start, start + FRAME), decoded, shift++);
    if (!frame) continue;
    bytes.push((shift - 1) << 4);
    for (let at = 0; at < FRAME; at += 2)
      bytes.push(((frame.nibbles[at] & 15) << 4) | (frame.nibbles[at + 1] & 15));
    decoded.push(...frame.decoded);
    [start, shift] = [start + FRAME, 0];
  }
  return { bytes: Uint8Array.from(bytes), decoded: decoded.slice(2) };
}

const halves = (...values: number[]): number[] =>
  values.flatMap((value) => [(value >> 8) & 0xff, value & 0xff]);
const words = (...values: number[]): number[] => values.flatMap((value) => halves(value >> 16, value));
const floatBits = (value: number): number => new Int32Array(Float32Array.of(value).buffer)[0];

/** The members that a Majora's Mask package has for the bank, under a stem such as "28". */
export function bankMembers(stem: string): Record<string, Uint8Array> {
  const members: Record<string, Uint8Array> = {};
  const HEAD_SIZE = 16;
  const body: number[] = [];
  const place = (bytes: readonly number[]): number => {
    const offset = HEAD_SIZE + body.length;
    body.push(...bytes, ...new Array<number>(-bytes.length & 15).fill(0));
    return offset;
  };
  const book = place([...words(2, 1), ...halves(...OLDER, ...NEWER)]);
  const instruments = SOUNDS.map(({ name, period, pcm, loops, envelope, releaseRate }, index) => {
    const { bytes, decoded } = encode(pcm);
    const address = 0x100000 * (index + 1);
    const start = loops ? pcm.length / 2 : 0;
    const loop = place([
      ...words(start, pcm.length, loops ? -1 : 0, 0),
      ...(loops ? halves(...decoded.slice(start, start + FRAME)) : []),
    ]);
    const sample = place(words(bytes.length, address, loop, book));
    const tuning = (261.626 * period) / RATE;
    members[`${name}_${address.toString(16)}.zsound`] = bytes;
    return place([
      0,
      0,
      127,
      releaseRate,
      ...words(place(halves(...envelope)), 0, 0, sample, floatBits(tuning), 0, 0),
    ]);
  });
  return {
    [`${stem}.zbank`]: Uint8Array.from([...words(0, 0, ...instruments), ...body]),
    [`${stem}.bankmeta`]: Uint8Array.of(2, 2, 1, 0xff, SOUNDS.length, 0, 0, 0),
    ...members,
  };
}
