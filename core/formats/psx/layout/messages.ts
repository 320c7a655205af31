/** The numbers that events are made of. */

export const CHANNELS = 16;
export const CENTRE = 64;
export const FULL = 127;

/** Status bytes. Those below `system` carry a channel in their low half. */
export const STATUS = {
  noteOff: 0x80,
  noteOn: 0x90,
  keyPressure: 0xa0,
  control: 0xb0,
  program: 0xc0,
  pressure: 0xd0,
  bend: 0xe0,
  system: 0xf0,
  meta: 0xff,
} as const;

export const META = { end: 0x2f, tempo: 0x51 } as const;

export const CONTROL = {
  bank: 0,
  data: 6,
  volume: 7,
  pan: 10,
  programVolume: 11,
  damper: 64,
  portamento: 65,
  reverb: 91,
  nrpnLow: 98,
  nrpnHigh: 99,
  rpnLow: 100,
  rpnHigh: 101,
  reset: 121,
} as const;

/** Values of the NRPN high controller. */
export const MARKER = { loopStart: 20, loopEnd: 30, mark: 40 } as const;
export const FOR_EVER = 127;

/** Values of the NRPN low controller. The high one then has a tone's number, or ALL_TONES. */
export const NRPN = {
  toneMode: 1,
  reverbType: 15,
  reverbDepth: 16,
  reverbFeedback: 17,
  reverbDelay: 18,
} as const;
export const ALL_TONES = 16;
/** The bit of a tone's mode that sends it to the reverb. */
export const REVERB_MODE = 4;
/** By the library's numbers. */
export const REVERB_TYPES = [
  'None',
  'Room',
  'Small studio',
  'Medium studio',
  'Large studio',
  'Hall',
  'Space',
  'Echo',
  'Delay',
  'Pipe',
];

export function typeOf(status: number): number {
  return status === STATUS.meta ? status : status & 0xf0;
}

/** Whether this controller gives the number of plays when it follows a loop start. */
export function canCountLoop(controller: number): boolean {
  return controller === CONTROL.data || controller === CONTROL.nrpnLow;
}

/** A bend's high byte in semitones, for a tone's ranges. */
export function bendSemitones(bend: number, down: number, up: number): number {
  if (bend < CENTRE && down > 0) return ((bend - CENTRE) / CENTRE) * down;
  return (Math.max(0, bend - CENTRE) / (FULL - CENTRE)) * up;
}
