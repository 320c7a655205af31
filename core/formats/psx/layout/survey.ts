import { LIMITS } from '../../../model/limits';
import { EventReader } from './event-reader';
import { KeyQueues } from './key-queues';
import { CHANNELS, CONTROL, STATUS } from './messages';
import type { SongHeader } from './structure';

interface WrittenNote {
  /** Of its message. */
  readonly offset: number;
  readonly tick: number;
  readonly program: number;
  readonly key: number;
}

/** What a song holds when it is read straight through, with no loop followed. */
export interface Survey {
  /** A mask. */
  readonly channels: number;
  /** The first note of each pair of program and key. */
  readonly sounds: readonly WrittenNote[];
  /** By a note's offset: the ticks until its note off, or else until the end of the song. */
  readonly lengths: ReadonlyMap<number, number>;
  /** Every program that a channel is on at some time. */
  readonly programs: ReadonlySet<number>;
}

export function survey(bytes: Uint8Array, song: SongHeader): Survey {
  const reader = new EventReader(bytes, song);
  const held = new KeyQueues<WrittenNote>();
  const channelPrograms = Array.from({ length: CHANNELS }, (_, channel) => channel);
  const sounds = new Map<number, WrittenNote>();
  const lengths = new Map<number, number>();
  const programs = new Set<number>();
  let channels = 0;
  let tick = 0;
  // Notes past the limit are neither listed nor performed.
  for (let notes = 0; notes <= LIMITS.performedNotes;) {
    reader.next();
    tick += reader.delta;
    if (reader.isLast) break;
    const { type, channel, first, second, offset } = reader;
    if (channel < 0) continue;
    channels |= 1 << channel;
    if (type === STATUS.noteOn && second > 0) {
      const note = { offset, tick, program: channelPrograms[channel], key: first };
      const sound = (note.program << 7) | first;
      if (!sounds.has(sound)) sounds.set(sound, note);
      programs.add(note.program);
      held.add(channel, first, note);
      notes++;
    } else if (type === STATUS.noteOn || type === STATUS.noteOff) {
      const note = held.takeOldest(channel, first);
      if (note) lengths.set(note.offset, tick - note.tick);
    } else if (type === STATUS.program) {
      channelPrograms[channel] = first;
      programs.add(first);
    } else if (type === STATUS.control && first === CONTROL.reset) {
      channelPrograms[channel] = channel;
      programs.add(channel);
    }
  }
  for (const note of held.takeAll()) lengths.set(note.offset, tick - note.tick);
  return { channels, sounds: [...sounds.values()], lengths, programs };
}
