import { HIGHEST_DRAFT_NOTE } from '../layout/tuning';
import { FEWEST_DRAFT_PLAYS, SHORTEST_DRAFT_LONG_WAIT, undefinedEffectMessage } from '../opcodes/draft';
import { FIRST_WAIT, TrackChannel } from './track-channel';

/** The draft has no volume command. At this level four channels cannot wrap the mix. */
const NOTE_VOLUME = 32;
/** The highest increment that does not alias. */
const HALF_THE_RATE = 0x8000;

export class DraftChannel extends TrackChannel {
  protected readonly fewestPlays = FEWEST_DRAFT_PLAYS;

  override start(): void {
    this.currentTrack = this.machine.header.entries[this.track];
    super.start();
  }

  protected runEffects(): void {
    // The draft defines none.
  }

  protected execute(byte: number): void {
    if (byte >= FIRST_WAIT) {
      this.executeFlow(byte);
    } else if (byte > HIGHEST_DRAFT_NOTE) {
      this.fail(undefinedEffectMessage(byte));
    } else {
      this.note = byte;
      this.oscillator.increment = Math.min(HALF_THE_RATE, this.machine.tuning.increments[byte]);
      this.oscillator.volume = byte === 0 ? 0 : NOTE_VOLUME;
      this.announceNote(byte, byte);
    }
  }

  protected longWait(): void {
    this.wait = this.variableLengthOperand() + SHORTEST_DRAFT_LONG_WAIT;
  }

  protected dataBlock(): void {
    const length = this.variableLengthOperand();
    this.position += length;
    this.machine.listener.unexpressed('data for the game');
  }

  protected endOfFirstTrack(): void {
    this.stop();
  }
}
