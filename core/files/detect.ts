import { extensionOf } from '../base/file-names';
import type { Container } from '../model/archive';
import { FIT, type Fit, type Format } from '../model/format';
import { CONTAINERS, FORMATS } from './registry';

export interface Detection {
  readonly kind: Format | Container;
  readonly fit: Fit;
}

/** The format or container that the bytes fit best, by content. Only a tie goes by the file's extension. */
export function detect(bytes: Uint8Array, fileName = ''): Detection | undefined {
  const isNamed = (kind: Format | Container): boolean =>
    'dialect' in kind && kind.dialect.extension === `.${extensionOf(fileName)}`;
  let best: Detection | undefined;
  for (const kind of [...CONTAINERS, ...FORMATS]) {
    const fit = kind.detect(bytes);
    const winsTie = fit === best?.fit && isNamed(kind) && !isNamed(best.kind);
    if (fit > (best?.fit ?? FIT.none) || winsTie) best = { kind, fit };
    if (fit === FIT.magic) break;
  }
  return best;
}
