// A song's message has only a SoundFont's tables. The page then asks for its samples, a batch at a time.
import * as v from 'valibot';

const places = v.array(v.pipe(v.number(), v.safeInteger(), v.minValue(0)));

/** Always answered by `samples`. */
export const sampleRequestSchema = v.strictObject({
  type: v.literal('wantSamples'),
  present: places,
  /** Those that a note is waiting for. */
  urgent: places,
});
export type SampleRequest = v.InferOutput<typeof sampleRequestSchema>;

export interface SamplesMessage {
  readonly type: 'samples';
  /** Each is 16-bit little-endian. */
  readonly samples: readonly { readonly place: number; readonly pcm: Uint8Array }[];
  /** All that the song plays, sent or not. */
  readonly needed: readonly number[];
}
