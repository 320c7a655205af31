import { VARIABLE_LENGTH } from '../../../kit/listing/codecs';
import { Channel } from './channel';

const STACK_DEPTH = 7;
/** In bytes, as the format was designed. */
const WIDEST_LENGTH = 3;
export const FIRST_WAIT = 0xa0;

/** The waits and calls from `A0` up, which the draft and the releases encode alike. */
export abstract class TrackChannel extends Channel {
  protected abstract longWait(): void;
  protected abstract dataBlock(): void;
  /** A return with no call open. */
  protected abstract endOfFirstTrack(): void;
  /** How often a repeated call plays when its count is 0. */
  protected abstract readonly fewestPlays: number;

  protected executeFlow(byte: number): void {
    switch (byte) {
      case 0xe0:
        return this.longWait();
      case 0xfc:
        return this.call(0);
      case 0xfd:
        return this.call(this.operand() + this.fewestPlays - 1);
      case 0xfe:
        if (!this.leave()) this.endOfFirstTrack();
        return;
      case 0xff:
        return this.dataBlock();
      default:
        if (byte < 0xe0) this.wait = byte - FIRST_WAIT + 1;
    }
  }

  protected variableLengthOperand(): number {
    const { bytes } = this.machine;
    const value = VARIABLE_LENGTH.read(bytes, this.position);
    const size = VARIABLE_LENGTH.sizeAt(bytes, this.position);
    if (size > WIDEST_LENGTH) {
      this.fail(`The channel stops: this length takes ${size} bytes, but may take only ${WIDEST_LENGTH}.`);
    }
    this.position += size;
    return value;
  }

  protected jumpBack(): void {
    this.jumped = true;
    this.goTo(this.currentTrack);
    this.machine.listener.outcome?.({ type: 'jump', to: this.position });
  }

  private call(repeats: number): void {
    const track = this.operand();
    if (track === this.currentTrack) {
      if (this.stack.length === 0 && track !== this.machine.header.entries[this.track]) {
        const message =
          'This call never comes back. The library takes every channel to start in track 0, and treats a call to the running track as a jump.';
        this.machine.report('info', this.lastCommand, message);
      }
      this.repeats = repeats;
      this.jumpBack();
    } else if (this.stack.length < STACK_DEPTH) {
      this.enter(track, repeats);
    } else {
      this.fail(
        `The channel stops: calls go only ${STACK_DEPTH} deep. An Arduboy would overwrite its memory.`,
      );
    }
  }
}
