import type { Container } from '../model/archive';
import { FIT, type Fit, type Format } from '../model/format';
import { CONTAINERS, FORMATS } from './registry';

export interface Detection {
  readonly kind: Format | Container;
  readonly fit: Fit;
}

/** The format or container that the bytes fit best, by content alone. */
export function detect(bytes: Uint8Array): Detection | undefined {
  let best: Detection | undefined;
  for (const kind of [...CONTAINERS, ...FORMATS]) {
    const fit = kind.detect(bytes);
    if (fit > (best?.fit ?? FIT.none)) best = { kind, fit };
    if (fit === FIT.magic) break;
  }
  return best;
}
