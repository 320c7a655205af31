import { remembered } from '../../core/base/cache';
import type { SampleRequest, SamplesMessage } from '../../core/protocol/samples';
import type { Shown } from '../editor/presenter';

/** A batch ends with the sample that passes this, so that the first notes need not wait for the last one's. */
const BATCH_BYTES = 1 << 20;

const neededBy = remembered(
  ({ soundFont, song, analysis }: Shown) => soundFont?.samplesOf(song, analysis.performance) ?? [],
);

/** The next samples that a page lacks for its song: those that a note waits for, and then the rest as they are played. */
export function nextSamples(shown: Shown | undefined, { present, urgent }: SampleRequest): SamplesMessage {
  if (!shown?.soundFont) return { type: 'samples', samples: [], needed: [] };
  const needed = [...new Set([...urgent, ...neededBy(shown)])];
  const samples = [];
  let bytes = 0;
  for (const place of needed.filter((sample) => !present.includes(sample))) {
    if (bytes >= BATCH_BYTES) break;
    const pcm = shown.soundFont.pcm(place);
    samples.push({ place, pcm });
    bytes += pcm.length;
  }
  return { type: 'samples', samples, needed };
}
