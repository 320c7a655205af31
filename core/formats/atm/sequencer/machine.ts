import type { Severity } from '../../../model/diagnostic';
import type { Listener } from '../../../model/engine';
import type { Encoding } from '../layout/encoding';
import { type Header, readHeader } from '../layout/header';
import { DEFAULT_TEMPO, type Tuning } from '../layout/tuning';
import { Chip } from '../synth/chip';

/** What the channels of a song share. */
export class Machine {
  readonly chip = new Chip();
  readonly header: Header;
  tempo = DEFAULT_TEMPO;
  /** The offset of the command that set the tempo. */
  tempoCommand = 0;

  constructor(
    readonly encoding: Encoding,
    readonly tuning: Tuning,
    readonly bytes: Uint8Array,
    readonly listener: Listener,
  ) {
    this.header = readHeader(encoding, bytes);
  }

  report(severity: Severity, offset: number, message: string, track?: number): void {
    const size = Math.min(1, this.bytes.length);
    const inside = Math.max(0, Math.min(offset, this.bytes.length - 1));
    this.listener.problem({ severity, offset: inside, size, message }, track);
  }
}
