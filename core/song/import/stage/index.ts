import { programFor } from '../../../kit/instruments/lookup';
import type { Instruments, Program } from '../../../model/instruments';
import type { Composer } from '../../../model/score';
import type { Notices } from './notices';

/** What a score is imported for. */
export interface Stage {
  readonly composer: Composer;
  /** Absent if the target has no bank. */
  readonly instruments: Instruments | undefined;
  /** A bank will be made from a SoundFont, so programs are the SoundFont's. */
  readonly makesBank: boolean;
  readonly notices: Notices;
}

export function programOf({ instruments }: Stage, program: number): Program | undefined {
  return instruments && programFor(instruments, { bank: 0, program });
}
