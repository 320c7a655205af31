// Adds voices to a block of sound, with straight lines between their samples. As WebAssembly on four samples at a
// time, this is several times as fast as in JavaScript.
import { once } from '../../base/cache';
import { SampleWindows } from './sample-windows';
import {
  add,
  type Code,
  compileFunction,
  isBelow,
  MemoryArray,
  memoryOf,
  multiply,
  repeatWhile,
  shiftRight,
  subtract,
  type Value,
  type Variable,
  variablesOf,
} from './wasm';
import {
  addFloats,
  addLanes,
  addToLanes,
  andLanes,
  divideLanes,
  gatherHalves,
  inEveryLane,
  LANE_NUMBERS,
  LANES,
  lanesBefore,
  multiplyFloats,
  multiplyLanes,
  pickLanes,
  subtractFloats,
  toFloats,
} from './wasm-vectors';

export const BUS_SAMPLES = 512;
const SENDS = 16;
/** The number of a send that leads nowhere. */
export const NO_SEND = SENDS;
const VOICES = 32;
const WINDOW_SAMPLES = 8192;
/** Fractions of a sample and steps through a wave are whole multiples of one over this. */
export const STEP_UNIT = 2 ** 18;
/** In samples. Four such steps stay within half a window. */
export const LONGEST_STEP = 1000;
const STEP_BITS = Math.log2(STEP_UNIT);
/** Indexes into `gains`. A slope is added to its gain with each sample. */
export const GAIN = { left: 0, right: 1, send: 2, leftSlope: 3, rightSlope: 4 } as const;

/** The last turn of the loop may reach a few samples past its end, and adds 0 there. */
const BUS_STRIDE = BUS_SAMPLES + LANES;
const GAIN_COUNT = Object.keys(GAIN).length;
const gains = new MemoryArray(0, 32);
const left = new MemoryArray(gains.offset + 4 * GAIN_COUNT, 32);
const right = new MemoryArray(left.offset + 4 * BUS_STRIDE, 32);
const sends = new MemoryArray(right.offset + 4 * BUS_STRIDE, 32);
const windows = new MemoryArray(sends.offset + 4 * BUS_STRIDE * (SENDS + 1), 32);

/** `position` counts from the sample at `first` of the windows, and `send` is where in the sends a bus starts. */
type VoiceLoop = (
  first: number,
  position: number,
  step: number,
  send: number,
  from: number,
  to: number,
) => void;

function compile(memory: WebAssembly.Memory): VoiceLoop {
  const counts = { parameters: 6, integers: 0, vectors: 11 };
  const variables = variablesOf(counts);
  const [first, position, step, send, at, to] = variables;
  const [positions, earlyPairs, latePairs, here, value, ...rest] = variables.slice(counts.parameters);
  const [leftGains, rightGains, sendGains, leftRise, rightRise, stride] = rest;

  const positionIn = (lanes: number): Code => add(position.value, multiply(step.value, lanes));
  const indexOf = (lane: number): Code => add(first.value, shiftRight(positionIn(lane), STEP_BITS));
  const fractions = divideLanes(
    andLanes(positions.value, inEveryLane(STEP_UNIT - 1)),
    inEveryLane(STEP_UNIT),
  );
  const next = pickLanes(earlyPairs.value, latePairs.value, [1, 3, 5, 7]);
  const between = addFloats(here.value, multiplyFloats(subtractFloats(next, here.value), fractions));
  const slopeOver = (slope: number, samples: Code): Code =>
    multiplyFloats(inEveryLane(gains.get(slope)), toFloats(samples));
  const addTo = (bus: MemoryArray, index: Value, factors: Variable): Code =>
    addToLanes(bus, index, addFloats, multiplyFloats(value.value, factors.value));

  const statements = [
    positions.set(
      addLanes(inEveryLane(position.value), multiplyLanes(LANE_NUMBERS, inEveryLane(step.value))),
    ),
    stride.set(inEveryLane(multiply(step.value, LANES))),
    leftGains.set(addFloats(inEveryLane(gains.get(GAIN.left)), slopeOver(GAIN.leftSlope, LANE_NUMBERS))),
    rightGains.set(addFloats(inEveryLane(gains.get(GAIN.right)), slopeOver(GAIN.rightSlope, LANE_NUMBERS))),
    sendGains.set(inEveryLane(gains.get(GAIN.send))),
    leftRise.set(slopeOver(GAIN.leftSlope, inEveryLane(LANES))),
    rightRise.set(slopeOver(GAIN.rightSlope, inEveryLane(LANES))),
    repeatWhile(isBelow(at.value, to.value), [
      earlyPairs.set(gatherHalves(windows, indexOf(0), indexOf(1))),
      latePairs.set(gatherHalves(windows, indexOf(2), indexOf(3))),
      here.set(pickLanes(earlyPairs.value, latePairs.value, [0, 2, 4, 6])),
      value.set(andLanes(between, lanesBefore(subtract(to.value, at.value)))),
      addTo(left, at.value, leftGains),
      addTo(right, at.value, rightGains),
      addTo(sends, add(send.value, at.value), sendGains),
      leftGains.set(addFloats(leftGains.value, leftRise.value)),
      rightGains.set(addFloats(rightGains.value, rightRise.value)),
      positions.set(addLanes(positions.value, stride.value)),
      position.set(positionIn(LANES)),
      at.set(add(at.value, LANES)),
    ]),
  ];
  return compileFunction(statements, counts, memory);
}

/** A block of sound as it is being summed. */
class Buses {
  readonly left: Float32Array;
  readonly right: Float32Array;
  /** Whoever reads one leaves it at zero. */
  readonly sends: readonly Float32Array[];
  /** Of the next `add`. They are not its arguments because a call that passes a fraction allocates. */
  readonly gains: Float32Array;
  private readonly windows: SampleWindows;
  private readonly loop: VoiceLoop;

  constructor() {
    // The lanes past the end of a run read up to three steps further, and so perhaps past the last window.
    const memory = memoryOf(windows.offset + 4 * (VOICES + 1) * WINDOW_SAMPLES);
    const busAt = (offset: number): Float32Array => new Float32Array(memory.buffer, offset, BUS_SAMPLES);
    this.left = busAt(left.offset);
    this.right = busAt(right.offset);
    this.sends = Array.from({ length: SENDS }, (_, send) => busAt(sends.offset + 4 * BUS_STRIDE * send));
    this.gains = new Float32Array(memory.buffer, gains.offset, GAIN_COUNT);
    this.windows = new SampleWindows(
      new Float32Array(memory.buffer, windows.offset, VOICES * WINDOW_SAMPLES),
      WINDOW_SAMPLES,
    );
    this.loop = compile(memory);
  }

  /**
   * Adds a wave from `from` up to `to`, starting a `fraction` after its sample at `index`. Each sample that it comes to
   * must have a next one. `voice` is below 32, and should stay the same from block to block.
   */
  add(
    voice: number,
    samples: Int16Array | Float32Array,
    index: number,
    fraction: number,
    step: number,
    send: number,
    from: number,
    to: number,
  ): void {
    // A run keeps within half a window, and its positions within 31 bits.
    const longest = Math.max(1, ((WINDOW_SAMPLES / 2) * STEP_UNIT) / (step + 1)) | 0;
    const count = Math.min(to - from, longest);
    const end = fraction + step * count;
    const first = this.windows.placeOf(voice, samples, index, (end >> STEP_BITS) + 1);
    this.loop(first, fraction, step, BUS_STRIDE * send, from, from + count);
    if (from + count === to) return;
    this.gains[GAIN.left] += count * this.gains[GAIN.leftSlope];
    this.gains[GAIN.right] += count * this.gains[GAIN.rightSlope];
    this.add(voice, samples, index + (end >> STEP_BITS), end & (STEP_UNIT - 1), step, send, from + count, to);
  }
}

/** Every synth shares one, since each memory reserves gigabytes of addresses. None may keep sound in it between blocks. */
export const sharedBuses = once(() => new Buses());
