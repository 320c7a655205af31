import { remembered } from '../../base/cache';

type Samples = Int16Array | Float32Array;

let latestSerial = 0;
/** Stands for some samples where keeping them would keep them from being freed. */
const serialOf = remembered<Samples, number>(() => ++latestSerial);

/** WebAssembly reads only its own memory, so each voice has a window there on the part of its wave that it is playing. */
export class SampleWindows {
  /** By voice: the wave that its window holds, and from which sample on. */
  private readonly held: { serial: number; start: number }[];

  /** `windows` has `size` samples for each voice. */
  constructor(
    private readonly windows: Samples,
    private readonly size: number,
  ) {
    this.held = Array.from({ length: windows.length / size }, () => ({ serial: 0, start: 0 }));
  }

  /** Where the sample at `position` is in the windows, with `reach` more after it. That must be less than a window. */
  placeOf(voice: number, samples: Samples, position: number, reach: number): number {
    const { size } = this;
    const window = this.held[voice];
    const serial = serialOf(samples);
    if (window.serial !== serial || position < window.start || position + reach >= window.start + size) {
      window.serial = serial;
      // A wave that fits is taken whole, so that its loop needs no further copy.
      const fits = samples.length + reach < size;
      window.start = fits ? 0 : position;
      this.windows.set(fits ? samples : samples.subarray(position, position + size), voice * size);
    }
    return voice * size + position - window.start;
  }
}
