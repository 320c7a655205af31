import { hasText, u16leAt, u32leAt } from '../../base/bytes';
import { clamp, hexOffset } from '../../base/numbers';
import { MIDI_MAX } from '../../kit/dsp/midi-units';
import type { Recording } from '../../model/bank-maker';
import { InputError } from '../../model/diagnostic';
import { LIMITS } from '../../model/limits';

const FIRST_CHUNK = 12;
const CHUNK_HEADER_SIZE = 8;
/** A format tag which says that the real one follows later. */
const EXTENSIBLE = 0xfffe;
const RATES = { lowest: 1000, highest: 384_000 };
/** Offsets in a `smpl` chunk. */
const SAMPLER = { note: 12, fraction: 16, loops: 28, loopType: 40, loopFirst: 44, loopLast: 48, size: 60 };

/** By format tag and bytes to a sample. */
const READERS: Readonly<Partial<Record<string, (view: DataView, at: number) => number>>> = {
  '1/1': (view, at) => (view.getUint8(at) - 128) / 2 ** 7,
  '1/2': (view, at) => view.getInt16(at, true) / 2 ** 15,
  '1/3': (view, at) => (view.getInt16(at + 1, true) * 256 + view.getUint8(at)) / 2 ** 23,
  '1/4': (view, at) => view.getInt32(at, true) / 2 ** 31,
  '3/4': (view, at) => view.getFloat32(at, true),
  '3/8': (view, at) => view.getFloat64(at, true),
};

interface Chunk {
  readonly offset: number;
  readonly body: Uint8Array;
  readonly isCut: boolean;
}

function findChunk(bytes: Uint8Array, id: string): Chunk | undefined {
  for (let offset = FIRST_CHUNK; offset + CHUNK_HEADER_SIZE <= bytes.length;) {
    const size = u32leAt(bytes, offset + 4);
    const end = offset + CHUNK_HEADER_SIZE + size;
    if (hasText(bytes, offset, id))
      return { offset, body: bytes.subarray(offset + CHUNK_HEADER_SIZE, end), isCut: end > bytes.length };
    offset = end + (size % 2);
  }
  return undefined;
}

function monoSound(format: Chunk, data: Chunk, notices: string[]): Recording {
  const refuse = (fault: string): InputError =>
    new InputError(`The WAV file's format, at ${hexOffset(format.offset)}, ${fault}.`);
  const tag = u16leAt(format.body, u16leAt(format.body, 0) === EXTENSIBLE ? 24 : 0);
  const channels = u16leAt(format.body, 2);
  const rate = u32leAt(format.body, 4);
  const width = Math.ceil(u16leAt(format.body, 14) / 8);
  const read = READERS[`${tag}/${width}`];
  if (!read || channels === 0) throw refuse('is neither PCM nor floating point. Save it as 16-bit PCM');
  if (rate < RATES.lowest || rate > RATES.highest)
    throw refuse(`has a rate of ${rate} Hz. It must be from ${RATES.lowest} to ${RATES.highest}`);
  const frames = Math.floor(data.body.length / (width * channels));
  if (frames === 0)
    throw new InputError(`The WAV file has no sound in its data at ${hexOffset(data.offset)}.`);
  if (frames > LIMITS.recordingSeconds * rate)
    throw new InputError(
      `The WAV file is longer than ${LIMITS.recordingSeconds} seconds, which is the limit.`,
    );
  if (data.isCut) notices.push(`The WAV file's data at ${hexOffset(data.offset)} is cut short.`);
  if (channels > 1) notices.push(`Its ${channels} channels were mixed into one.`);
  const view = new DataView(data.body.buffer, data.body.byteOffset, data.body.length);
  const samples = new Float32Array(frames).map((_, frame) => {
    let sum = 0;
    for (let channel = 0; channel < channels; channel++)
      sum += read(view, (frame * channels + channel) * width);
    return clamp(sum / channels || 0, -1, 1);
  });
  return { rate, samples };
}

function withSamplerFields(sound: Recording, { body, offset }: Chunk, notices: string[]): Recording {
  const note = u32leAt(body, SAMPLER.note);
  const pitch = note <= MIDI_MAX ? note + u32leAt(body, SAMPLER.fraction) / 2 ** 32 : undefined;
  if (body.length < SAMPLER.size || u32leAt(body, SAMPLER.loops) === 0) return { ...sound, pitch };
  const loopStart = u32leAt(body, SAMPLER.loopFirst);
  const last = u32leAt(body, SAMPLER.loopLast);
  // Some writers give the sample after the last.
  if (loopStart >= last || last > sound.samples.length) {
    notices.push(`The loop at ${hexOffset(offset)} does not lie within the sound, so it was left out.`);
    return { ...sound, pitch };
  }
  if (u32leAt(body, SAMPLER.loopType) !== 0) notices.push('Its loop does not run forward, but will now.');
  return { ...sound, samples: sound.samples.subarray(0, last + 1), loopStart, pitch };
}

/** A WAV file as one channel, with the root key and loop of its `smpl` chunk. Throws InputError if it cannot be read. */
export function readWav(bytes: Uint8Array): { recording: Recording; notices: string[] } {
  if (!hasText(bytes, 0, 'RIFF') || !hasText(bytes, 8, 'WAVE'))
    throw new InputError('This is not a WAV file: it has no RIFF WAVE header.');
  const [format, data, sampler] = ['fmt ', 'data', 'smpl'].map((id) => findChunk(bytes, id));
  if (!format || !data) throw new InputError(`The WAV file has no "${format ? 'data' : 'fmt'}" chunk.`);
  const notices: string[] = [];
  const sound = monoSound(format, data, notices);
  const hasFields = sampler && sampler.body.length > SAMPLER.loops;
  return { recording: hasFields ? withSamplerFields(sound, sampler, notices) : sound, notices };
}
