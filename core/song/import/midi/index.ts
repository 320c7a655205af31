import { InputError } from '../../../model/diagnostic';
import { LIMITS } from '../../../model/limits';
import type { Change, Part, Score } from '../../../model/score';
import { assignChannels } from '../../export/midi/channels';
import { Notices } from '../stage/notices';
import { Channel, type ChannelRules } from './channel';
import { type MidiLayout, readLayout } from './chunks';
import { sysExMeaning, timingOf } from './conductor';
import type { DsControllers } from './controllers';
import { playOut } from './flow';
import { markedLoop } from './loop';
import { decodeName, type TextDecoding } from './text';
import { CHANNELS, META, type MidiEvent, type MidiTrack, readTrack } from './track';

export interface MidiReading {
  readonly TextDecoder: TextDecoding;
  /** Which song of a type 2 file, from 0. */
  readonly song?: number;
  readonly dsControllers?: DsControllers;
  /** Whether CC 2 and CC 4 mark the loop. */
  readonly usesCc2?: boolean;
}

/** More than 1 only in a file of type 2. Throws InputError if it is no MIDI file. */
export function songCount(bytes: Uint8Array): number {
  const { tracks, hasSeparateSongs } = readLayout(bytes, new Notices());
  return hasSeparateSongs ? tracks.length : 1;
}

function chosenTracks(
  bytes: Uint8Array,
  layout: MidiLayout,
  song: number | undefined,
  notices: Notices,
): MidiTrack[] {
  const { tracks, hasSeparateSongs } = layout;
  if (!hasSeparateSongs || tracks.length < 2)
    return tracks.map((each, index) => readTrack(bytes, each, index, notices));
  if (song === undefined || song >= tracks.length)
    throw new InputError(
      `This file of type 2 holds ${tracks.length} songs. Choose one, from 0 to ${tracks.length - 1}.`,
    );
  return [readTrack(bytes, tracks[song], song, notices)];
}

/** In order of time. Within a tick, what any track does before its first note comes before every note. */
function merged(tracks: readonly MidiTrack[]): MidiEvent[] {
  const early: MidiEvent[] = [];
  const late: MidiEvent[] = [];
  for (const { events } of tracks) {
    let noteTick = -1;
    for (const event of events) {
      if (event.type === 'note') noteTick = event.tick;
      (event.tick === noteTick ? late : early).push(event);
    }
  }
  return early.concat(late).sort((a, b) => a.tick - b.tick);
}

/** By channel: the name of the first track that has notes on it and on no other. */
function namesOf(tracks: readonly MidiTrack[], Decoder: TextDecoding): Map<number, string> {
  const names = new Map<number, string>();
  for (const { events } of tracks) {
    const [channel, ...others] = new Set(
      events.flatMap((event) => (event.type === 'note' ? event.channel : [])),
    );
    const name = events.find((event) => event.type === 'meta' && event.kind === META.name);
    if (name?.type === 'meta' && others.length === 0 && !names.has(channel))
      names.set(channel, decodeName(name.data, Decoder));
  }
  return names;
}

function partsOf(
  events: readonly MidiEvent[],
  names: ReadonlyMap<number, string>,
  rules: ChannelRules,
): Part[] {
  const channels = new Map<number, Channel>();
  const channelOf = (number: number): Channel => {
    const channel = channels.get(number) ?? new Channel(number, rules);
    channels.set(number, channel);
    return channel;
  };
  const shared: Change[] = [];
  for (const event of events) {
    if (event.type === 'sysEx') {
      const meaning = sysExMeaning(event.tick, event.data);
      if (meaning.does === 'change') shared.push(meaning.change);
      else if (meaning.does === 'unknown') rules.notices.lose('Left out #.', 'SysEx message');
      else if (meaning.does === 'drums') {
        const channel = channelOf(event.channel + meaning.channel);
        if (channel.notes.length === 0) channel.drums = meaning.isOn;
      }
    } else if (event.type !== 'meta') channelOf(event.channel).take(event);
  }
  const isShared = ({ control }: Change): boolean => control === 'mainVolume';
  const mainVolume = shared.concat([...channels.values()].flatMap(({ changes }) => changes.filter(isShared)));
  const playing = [...channels.values()].filter(({ notes }) => notes.length > 0);
  if (playing.length * mainVolume.length > LIMITS.performedEvents)
    throw new InputError(`The file comes to more than ${LIMITS.performedEvents} events.`);
  return playing
    .sort((a, b) => a.number - b.number)
    .map(({ number, drums, notes, changes }) => ({
      number,
      name: names.get(number) ?? '',
      drums,
      notes,
      changes: [...changes.filter((change) => !isShared(change)), ...mainVolume].sort(
        (a, b) => a.tick - b.tick,
      ),
    }));
}

/**
 * Our own export names each track by its number, and moves some to other channels to keep them off the drums.
 * If the names and channels fit that exactly, these are the parts under their own numbers again.
 */
function asExported(parts: readonly Part[]): Part[] | undefined {
  const tracks = parts
    .map((part) => ({
      part,
      drums: part.drums,
      index: Number(/^(?:Track|Channel) (\d\d?)\b/.exec(part.name)?.[1]),
    }))
    .sort((a, b) => a.index - b.index);
  if (tracks.some(({ index }, at) => Number.isNaN(index) || index === tracks[at - 1]?.index))
    return undefined;
  const fits = assignChannels(tracks).every(
    ({ port, channel }, at) => port * CHANNELS + channel === tracks[at].part.number,
  );
  return fits ? tracks.map(({ part, index }) => ({ ...part, number: index })) : undefined;
}

/** Throws InputError only if no note can be had. */
export function scoreOfMidi(bytes: Uint8Array, reading: MidiReading, notices: Notices): Score {
  if (bytes.length > LIMITS.midiBytes)
    throw new InputError(
      `A MIDI file can have at most ${LIMITS.midiBytes} bytes, and this has ${bytes.length}.`,
    );
  const layout = readLayout(bytes, notices);
  const { tracks, loop: ownLoop } = playOut(chosenTracks(bytes, layout, reading.song, notices), notices);
  const events = merged(tracks);
  const rules: ChannelRules = { dsControllers: reading.dsControllers ?? 'usual', notices, obeyed: new Set() };
  const parts = partsOf(events, namesOf(tracks, reading.TextDecoder), rules);
  if (parts.length === 0) {
    const damage = notices.list().find(({ severity }) => severity === 'warning');
    throw new InputError(`The file has no notes.${damage ? ` ${damage.message}` : ''}`);
  }
  if (rules.obeyed.size > 0)
    notices.remark(
      `Read as the DS's own controllers: CC ${[...rules.obeyed].sort((a, b) => a - b).join(', ')}.`,
    );

  const endTick = tracks.reduce((last, track) => Math.max(last, track.endTick), 0);
  const exported = asExported(parts);
  return {
    origin: exported ? 'game' : 'midi',
    // Our export names the instruments where it has put General MIDI's programs in their place.
    hasGeneralMidiPrograms: events.some((event) => event.type === 'meta' && event.kind === META.instrument),
    ...timingOf(layout.division, events),
    parts: exported ?? parts,
    loop: markedLoop(events, endTick, reading.usesCc2 ?? false, notices) ?? ownLoop,
    endTick,
  };
}
