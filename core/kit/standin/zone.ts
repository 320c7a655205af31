/**
 * Hz. The DS mixes at this rate and does not interpolate, so a sample made at it, for the very key that plays it,
 * reaches the mix untouched and cannot alias.
 */
export const STAND_IN_RATE = 32728;

export interface Envelope {
  /** Seconds from silence to full level. */
  readonly attack: number;
  /** Seconds in which the level would fall by 60 dB, evenly in dB. The fall stops at `sustain`. */
  readonly decay: number;
  /** A linear gain; 0 for a sound that dies away while it is held. */
  readonly sustain: number;
  /** Seconds in which the level falls by 60 dB once the note is released. */
  readonly release: number;
}

export interface Zone extends Envelope {
  readonly lowKey: number;
  readonly highKey: number;
  /** The MIDI note that plays `pcm` at `sampleRate`. */
  readonly rootKey: number;
  readonly sampleRate: number;
  /** Generated when first read: read it only for a zone that is about to play, and do not spread the zone. */
  readonly pcm: Int16Array;
  /** Of `pcm`, known without generating it. */
  readonly length: number;
  /** The loop runs from here to the end, both multiples of 2. Absent for a one-shot, which ignores note lengths. */
  readonly loopStart?: number;
  /** 0-127, with 64 in the centre. */
  readonly pan: number;
}

export interface Instrument {
  /** One for each MIDI note, in order. */
  readonly zones: readonly Zone[];
}

export const CENTRE_PAN = 64;

/** A zone for one key, whose samples are made on first use. */
export function lazyZone(
  key: number,
  traits: Envelope & Pick<Zone, 'length' | 'loopStart' | 'pan'>,
  render: () => Int16Array,
): Zone {
  let pcm: Int16Array | undefined;
  return {
    ...traits,
    lowKey: key,
    highKey: key,
    rootKey: key,
    sampleRate: STAND_IN_RATE,
    get pcm() {
      return (pcm ??= render());
    },
  };
}
