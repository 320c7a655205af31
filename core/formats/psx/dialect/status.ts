import type { Opcode } from '../../../model/opcode';
import type { Argument } from '../../../model/program';
import { canCountLoop, CONTROL, MARKER, STATUS, typeOf } from '../layout/messages';
import { BARE_END, END, SYSTEM } from '../opcodes/events';

/** What may be done with a message's status byte. */
export type StatusChoice = 'needed' | 'safer' | 'redundant';

/** The first bytes of a message, from its status on. */
function leadingBytes({ layout }: Opcode, args: readonly Argument[]): number[] {
  let operand = 0;
  return layout.slice(0, 3).map((part) => {
    if (typeof part === 'number') return part;
    return part.codec.write(args.at(operand++)?.value ?? 0).at(0) ?? 0;
  });
}

/** Follows the running status through a song's statements. */
export class StatusTracker {
  private running: number | undefined;
  /** A jump back arrives with the loop end's status, which may be another channel's. */
  private opensLoop = false;

  /** For bytes that are no message, after which nothing can be relied on. */
  forget(): void {
    this.running = undefined;
  }

  next(message: Opcode, args: readonly Argument[]): StatusChoice {
    const [status, first, second] = leadingBytes(message, args);
    const isControl = typeOf(status) === STATUS.control;
    const isCount = isControl && canCountLoop(first);
    const isEnd = message === END || message === BARE_END;
    const isNeeded = status !== this.running || first > 0x7f || message === SYSTEM;
    // Other tools find the end of a song by its three bytes.
    const isSafer = isEnd || (this.opensLoop && !isCount);
    this.running = isEnd ? undefined : status;
    this.opensLoop =
      (this.opensLoop && isCount) || (isControl && first === CONTROL.nrpnHigh && second === MARKER.loopStart);
    return isNeeded ? 'needed' : isSafer ? 'safer' : 'redundant';
  }
}
