import { concatBytes } from '../../base/bytes';
import { clamp } from '../../base/numbers';
import { MIDI_MAX } from '../../kit/dsp/midi-units';
import type { Instruments, Sample, Zone } from '../../model/instruments';
import { BYTES_PER_SAMPLE, wavHeader, wavTrailer } from './wav/header';

export interface SampleFile {
  /** Without an extension, and not yet safe as a path. */
  readonly name: string;
  read(): Uint8Array;
}

/** A mono WAV file whose `smpl` chunk has the sample's loop, and the root key that this zone gives it. */
export function sampleFile(sample: Sample, { rootKey, tuning }: Zone, keyOffset: number): SampleFile {
  const { length, loopStart } = sample;
  const shape = {
    sampleRate: Math.round(sample.rate),
    channels: 1,
    frames: length,
    loop: loopStart === undefined ? undefined : { start: loopStart, end: length },
    pitch: clamp(rootKey + keyOffset - tuning / 100, 0, MIDI_MAX),
  };
  return {
    name: sample.name.replaceAll('.', '_'),
    read() {
      const words = new DataView(new ArrayBuffer(length * BYTES_PER_SAMPLE));
      sample.pcm().forEach((value, at) => words.setInt16(at * BYTES_PER_SAMPLE, value, true));
      return concatBytes([wavHeader(shape), new Uint8Array(words.buffer), wavTrailer(shape)]);
    },
  };
}

/** Each sample of a bank once, with the root key of the first zone that plays it. */
export function sampleFiles({ programs }: Instruments, keyOffset: number): SampleFile[] {
  const files = new Map<Sample, SampleFile>();
  for (const zone of programs.flatMap(({ zones }) => zones)) {
    if (zone.sample && !files.has(zone.sample))
      files.set(zone.sample, sampleFile(zone.sample, zone, keyOffset));
  }
  return [...files.values()];
}
