import type { Listener } from '../../../model/engine';
import { KeyQueues } from '../layout/key-queues';
import type { Channel } from '../synth/channel';
import type { Spu } from '../synth/spu';

export interface HeldNote {
  /** Of its message. */
  readonly offset: number;
  /** When the file has it end. */
  readonly endTick: number;
  readonly handle: number;
  /** The synth's name for it. */
  readonly serial: number;
}

/** The notes that have started and not been released. */
export class HeldNotes extends KeyQueues<HeldNote> {
  /** Those whose note offs a loop has jumped away from, soonest to end last. */
  private stranded: HeldNote[] = [];

  constructor(
    private readonly listener: Listener,
    private readonly spu: Spu | undefined,
  ) {
    super();
  }

  /** When a stranded note next ends. */
  get nextTick(): number {
    return this.stranded.at(-1)?.endTick ?? Infinity;
  }

  /** As written, it ends the channel's oldest note of that key. The library goes by the program instead. */
  releaseKey(channel: Channel, key: number): void {
    const note = this.takeOldest(channel.index, key);
    if (note) this.listener.noteOff(note.handle);
    this.spu?.noteOff(channel, key);
  }

  /** The notes begun from this offset on will never meet their note offs. They end by the clock, or at the next jump. */
  strandFrom(offset: number): void {
    this.releaseDue(Infinity);
    this.stranded = this.takeNewest((note) => note.offset >= offset).sort((a, b) => b.endTick - a.endTick);
  }

  releaseDue(tick: number): void {
    while (this.stranded.length > 0 && this.nextTick <= tick) this.release(this.stranded.pop());
  }

  releaseAll(): void {
    for (const note of this.takeAll()) this.release(note);
    this.releaseDue(Infinity);
    this.spu?.releaseAll();
  }

  private release(note: HeldNote | undefined): void {
    if (!note) return;
    this.listener.noteOff(note.handle);
    this.spu?.releaseNote(note.serial);
  }
}
