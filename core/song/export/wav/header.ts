import { concatBytes } from '../../../base/bytes';

export const BYTES_PER_SAMPLE = 2;
const PCM = 1;
const MIDDLE_C = 60;

export interface WavShape {
  readonly sampleRate: number;
  readonly channels: number;
  readonly frames: number;
  /** In frames; `end` is the first one after the loop. */
  readonly loop?: { readonly start: number; readonly end: number };
  /** For an instrument's sample: the MIDI note that it sounds, from 0 up to 128 and perhaps fractional. */
  readonly pitch?: number;
}

const text = (characters: string): number[] => Array.from(characters, (character) => character.charCodeAt(0));
const u16 = (value: number): number[] => [value & 0xff, (value >>> 8) & 0xff];
const u32 = (value: number): number[] => [...u16(value), ...u16(value >>> 16)];
const chunk = (id: string, ...fields: number[][]): number[] => [
  ...text(id),
  ...u32(fields.flat().length),
  ...fields.flat(),
];

/** All that comes before the samples. It has the plain 44 bytes, which is all that some readers can follow. */
export function wavHeader(shape: WavShape): Uint8Array {
  const { sampleRate, channels, frames } = shape;
  const frameSize = channels * BYTES_PER_SAMPLE;
  const form = concatBytes([
    text('WAVE'),
    chunk(
      'fmt ',
      u16(PCM),
      u16(channels),
      u32(sampleRate),
      u32(sampleRate * frameSize),
      u16(frameSize),
      u16(8 * BYTES_PER_SAMPLE),
    ),
    text('data'),
    u32(frames * frameSize),
  ]);
  return concatBytes([text('RIFF'), u32(form.length + frames * frameSize + wavTrailer(shape).length), form]);
}

/** All that comes after the samples: a `smpl` chunk, if there is a loop or a pitch. */
export function wavTrailer({ sampleRate, loop, pitch }: WavShape): Uint8Array {
  if (!loop && pitch === undefined) return new Uint8Array();
  const sampler = {
    manufacturer: 0,
    product: 0,
    nanosecondsPerSample: Math.round(1e9 / sampleRate),
    unityNote: Math.floor(pitch ?? MIDDLE_C),
    pitchFraction: Math.floor(((pitch ?? 0) % 1) * 2 ** 32),
    smpteFormat: 0,
    smpteOffset: 0,
    loops: loop ? 1 : 0,
    extraBytes: 0,
  };
  const endlessForwardLoop = loop && {
    id: 0,
    type: 0,
    first: loop.start,
    last: loop.end - 1,
    fraction: 0,
    playCount: 0,
  };
  return Uint8Array.from(
    chunk(
      'smpl',
      ...[...Object.values(sampler), ...Object.values<number>(endlessForwardLoop ?? {})].map(u32),
    ),
  );
}
