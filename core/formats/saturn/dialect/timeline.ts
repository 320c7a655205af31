import type { Encoding } from '../../../kit/statements/encode';
import { LIMITS } from '../../../model/limits';
import { EventReader } from '../opcodes/event-reader';
import { NOTE } from '../opcodes/events';

export interface Timeline {
  /** By statement: when the song comes to it other than through a reference, before any step of its own. */
  readonly ticks: readonly number[];
  readonly loopStart: number | undefined;
  /** Of the loop, or else of the last note or event. */
  readonly endTick: number;
}

/** Times the songs of one file, by reading their events as the sequencer does. */
export class Timer {
  private commandsLeft: number = LIMITS.performedEvents;

  /** The first offset is that of the song's first event. */
  time({ bytes, offsets }: Encoding): Timeline {
    const reader = new EventReader(bytes, offsets[0]);
    const ticks: number[] = [];
    let lastRelease = 0;
    while (!reader.stopped && !reader.loop && this.commandsLeft-- > 0) {
      while (reader.remaining === 0 && offsets[ticks.length] <= reader.position) ticks.push(reader.tick);
      reader.next();
      if (reader.opcode === NOTE && reader.second > 0)
        lastRelease = Math.max(lastRelease, reader.tick + reader.gate);
    }
    while (ticks.length < offsets.length) ticks.push(reader.tick);
    const { loop } = reader;
    return {
      ticks,
      loopStart: loop?.startTick,
      endTick: loop?.endTick ?? Math.max(reader.tick, lastRelease),
    };
  }
}
