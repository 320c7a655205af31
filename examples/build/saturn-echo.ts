// The effect program of Night Drive: an echo that goes from side to side, and a room.

import type { StepPlan } from './saturn-effect';

export const SEND = { echo: 0, room: 1 } as const;
/** The outputs are the echo's two sides and then the room's. Each has a level of 7, and a pan hard left or right. */
export const MIXER = [0xff, 0xef, 0xff, 0xef];

/** In samples: a dotted eighth at 108 BPM. */
const ECHO_TIME = 18_375;

/** One line, heard on the left halfway along and on the right at its end. Each turn is a little duller. */
const ECHO: StepPlan[] = [
  { fromRing: ECHO_TIME },
  { fromRing: 2 * ECHO_TIME, toFetched: 0 },
  { toFetched: 1, send: SEND.echo, gain: 0.5, starts: true },
  { fetched: 1, gain: 0.16 },
  { temp: 1, gain: 0.5 },
  { toTemp: 0, toRing: 0, fetched: 0, gain: 0.75, starts: true },
  { toOutput: 0, fetched: 1, gain: 0.5, starts: true },
  { toOutput: 1 },
];

/** Four lines with no common factor in their lengths, each fed by all of them with these signs. */
const LENGTHS = [1213, 1693, 2207, 2777];
const SIGNS = [
  [1, 1, 1, 1],
  [1, -1, 1, -1],
  [1, 1, -1, -1],
  [1, -1, -1, 1],
];
/** At 0.5 the room would ring for ever. */
const ROOM_FEEDBACK = 0.41;
const FIRST_FETCHED = 2;
const STARTS = LENGTHS.map((_, line) =>
  LENGTHS.slice(0, line).reduce((end, length) => end + length + 1, 2 * ECHO_TIME + 1),
);

const ROOM: StepPlan[] = [
  ...LENGTHS.flatMap((length, line) => [
    { fromRing: STARTS[line] + length },
    { toFetched: FIRST_FETCHED + line },
  ]),
  ...SIGNS.flatMap((signs, line) => [
    { send: SEND.room, gain: 0.3, starts: true },
    ...signs.map((sign, from) => ({ fetched: FIRST_FETCHED + from, gain: sign * ROOM_FEEDBACK })),
    { toRing: STARTS[line] },
  ]),
  ...[0, 1].flatMap((side) => [
    { fetched: FIRST_FETCHED + side, gain: 0.45, starts: true },
    { fetched: FIRST_FETCHED + side + 2, gain: -0.45 },
    { toOutput: 2 + side },
  ]),
];

export const ECHO_AND_ROOM = [...ECHO, ...ROOM];
