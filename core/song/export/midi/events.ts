import { strFromU8, strToU8 } from 'fflate';
import { type MidiEvent, writeMidi } from 'midi-file';
import { concatBytes } from '../../../base/bytes';

/** An event at an absolute tick. Its `deltaTime` is filled in when the file is written. */
export interface TimedEvent {
  readonly tick: number;
  readonly event: MidiEvent;
}

const FILE_HEADER_SIZE = 14;
const TRACK_HEADER_SIZE = 8;
/** The library copies all of a track for each long delta time, so it is given a few events at a time. */
const EVENTS_AT_A_TIME = 64;
const LONGEST_DELTA = 0x0fffffff;

export function controlChange(
  tick: number,
  channel: number,
  controllerType: number,
  value: number,
): TimedEvent {
  return { tick, event: { type: 'controller', deltaTime: 0, channel, controllerType, value } };
}

/** In UTF-8. The library writes one byte for each character. */
export function textEvent(
  tick: number,
  type: 'trackName' | 'instrumentName' | 'marker' | 'text',
  text: string,
): TimedEvent {
  return { tick, event: { type, deltaTime: 0, text: strFromU8(strToU8(text), true) } };
}

/** A track chunk that lasts until `endTick`. Events of one tick keep their order. */
export function trackChunk(timed: readonly TimedEvent[], endTick: number): Uint8Array {
  const end: TimedEvent = { tick: endTick, event: { type: 'endOfTrack', deltaTime: 0 } };
  const events: MidiEvent[] = [];
  let now = 0;
  for (const { tick, event } of [...timed, end].sort((a, b) => a.tick - b.tick)) {
    for (; tick - now > LONGEST_DELTA; now += LONGEST_DELTA)
      events.push({ type: 'text', deltaTime: LONGEST_DELTA, text: '' });
    events.push({ ...event, deltaTime: tick - now });
    now = tick;
  }
  const parts: number[][] = [];
  for (let at = 0; at < events.length; at += EVENTS_AT_A_TIME) {
    const file = writeMidi({
      header: { format: 0, numTracks: 1 },
      tracks: [events.slice(at, at + EVENTS_AT_A_TIME)],
    });
    parts.push(file.slice(FILE_HEADER_SIZE + TRACK_HEADER_SIZE));
  }
  const chunk = concatBytes([strToU8('MTrk'), new Uint8Array(4), concatBytes(parts)]);
  new DataView(chunk.buffer).setUint32(4, chunk.length - TRACK_HEADER_SIZE);
  return chunk;
}

/** A type 1 file. */
export function midiFile(ticksPerBeat: number, chunks: readonly Uint8Array[]): Uint8Array {
  const empty = writeMidi({
    header: { format: 1, numTracks: chunks.length, ticksPerBeat },
    tracks: chunks.map(() => []),
  });
  return concatBytes([empty.slice(0, FILE_HEADER_SIZE), ...chunks]);
}
