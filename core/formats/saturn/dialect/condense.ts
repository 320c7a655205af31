import { lastAtMost } from '../../../base/lookup';
import { DATA } from '../../../kit/listing/commands';
import { asCommand, command, commandsOf } from '../../../kit/statements/statements';
import type { Listing } from '../../../model/listing';
import type { CommandStatement, Statement } from '../../../model/program';
import { readSongHeader, readTempos, type SongHeader, tempoOffset } from '../layout/structure';
import { isChannelEvent } from '../opcodes';
import { LOOP, REFERENCE } from '../opcodes/flow';
import * as field from '../opcodes/header';
import { type SongStatements, splitSongs } from './statements';
import { type Timeline, Timer } from './timeline';

/** A place for a tempo in the text: above the statement at `index`, which the song comes to at `tick`. */
interface Anchor {
  readonly index: number;
  readonly tick: number;
  readonly followsLoopMarker: boolean;
}

/** The top of the song, and the place below each event. A tempo never parts an event from its extends. */
function anchorsOf(events: readonly Statement[], ticks: readonly number[]): Anchor[] {
  const anchors: Anchor[] = [{ index: 0, tick: 0, followsLoopMarker: false }];
  events.forEach((event, index) => {
    if (event.type !== 'command') return;
    if (!isChannelEvent(event.opcode) && event.opcode !== LOOP && event.opcode !== REFERENCE) return;
    anchors.push({ index: index + 1, tick: ticks[index + 1], followsLoopMarker: event.opcode === LOOP });
  });
  return anchors;
}

/** Below the loop marker at that tick, or else below the first event at that tick or the last one before it. */
function anchorAt(anchors: readonly Anchor[], marker: Anchor | undefined, tick: number): Anchor {
  if (marker?.tick === tick) return marker;
  const before = lastAtMost(anchors, tick - 1, (anchor) => anchor.tick);
  return anchors.at(before + 1)?.tick === tick ? anchors[before + 1] : anchors[before];
}

/** Whether `expand` would name the same entry for the tempo list to resume at. */
function isUsualTempoLoop(
  { tempoLoop }: SongHeader,
  starts: readonly number[],
  { loopStart }: Timeline,
): boolean {
  return tempoLoop === (loopStart === undefined ? 0 : starts.lastIndexOf(loopStart));
}

/** Where each of a listing's statements is, and then where the last ends. */
function offsetsOf(statements: readonly Statement[], start: number, { rows }: Listing): number[] {
  const offsets = [start];
  for (const { row } of statements)
    offsets.push(offsets[offsets.length - 1] + (row === undefined ? 0 : rows[row].size));
  return offsets;
}

/** Moves a song's tempos down among its events, and leaves out the header fields that follow from them. */
function condenseSong(
  song: SongStatements,
  header: SongHeader,
  listing: Listing,
  bytes: Uint8Array,
  timer: Timer,
): Statement[] {
  const { body } = song;
  const tempos = commandsOf(body, field.TEMPO);
  const isWhole =
    tempos.length === header.tempoCount && header.eventStart === header.offset + tempoOffset(tempos.length);
  if (tempos.length === 0 || !isWhole) return body;
  const headerSize = body.indexOf(tempos[tempos.length - 1]) + 1;
  const [fields, events] = [body.slice(0, headerSize), body.slice(headerSize)];
  const timeline = timer.time({ bytes, offsets: offsetsOf(events, header.eventStart, listing) });
  const anchors = anchorsOf(events, timeline.ticks);
  const marker = anchors.find(({ followsLoopMarker }) => followsLoopMarker);

  let listEnd = 0;
  const starts = readTempos(bytes, header).map(({ ticks }) => (listEnd += ticks) - ticks);
  const kept: Statement[] = commandsOf(fields, field.TEMPO_COUNT).filter(
    ({ args }) => args[0].value !== tempos.length,
  );
  const tempoLoop = isUsualTempoLoop(header, starts, timeline)
    ? undefined
    : commandsOf(fields, field.TEMPO_LOOP).at(0);
  if (tempoLoop) kept.push(tempoLoop);
  if (listEnd !== timeline.endTick) kept.push(command(field.TEMPO_OVERHANG, listEnd - timeline.endTick));

  const placed = new Map<number, Statement[]>();
  tempos.forEach((tempo, entry) => {
    const { index, tick } = entry === 0 ? anchors[0] : anchorAt(anchors, marker, starts[entry]);
    const lines = placed.get(index) ?? [];
    const label = entry === header.tempoLoop ? tempoLoop?.args[0].label : undefined;
    if (label !== undefined) lines.push({ type: 'label', name: label });
    if (starts[entry] > tick) lines.push(command(field.TEMPO_DELAY, starts[entry] - tick));
    lines.push(tempo);
    placed.set(index, lines);
  });
  for (let index = 0; index <= events.length; index++) {
    for (const line of placed.get(index) ?? []) kept.push(line);
    if (index < events.length) kept.push(events[index]);
  }
  return kept;
}

/** Takes away the zero that brings the next song to an even offset, if there is one. */
function withoutPadding(statements: Statement[], nextSong: number, bytes: Uint8Array): Statement[] {
  const data = asCommand(statements.at(-1), DATA);
  if (!data || nextSong % 2 !== 0 || bytes[nextSong - 1] !== 0 || bytes[nextSong - 2] === 0)
    return statements;
  const rest: CommandStatement[] = data.args.length > 1 ? [{ ...data, args: data.args.slice(0, -1) }] : [];
  return [...statements.slice(0, -1), ...rest];
}

export function condense(statements: readonly Statement[], listing: Listing, bytes: Uint8Array): Statement[] {
  const { preamble, songs } = splitSongs(statements);
  const offsets = songs.map(({ resolution }) => listing.rows[resolution.row ?? 0].offset);
  const pointers = commandsOf(preamble, field.SONG_POINTER).length;
  const timer = new Timer();
  return [
    ...preamble.filter(
      (each) => pointers === 0 || asCommand(each, field.SONG_COUNT)?.args[0].value !== pointers,
    ),
    ...songs.flatMap((song, index) => {
      const body = condenseSong(song, readSongHeader(bytes, offsets[index]), listing, bytes, timer);
      const nextSong = offsets.at(index + 1);
      return [
        ...song.labels,
        song.resolution,
        ...(nextSong === undefined ? body : withoutPadding(body, nextSong, bytes)),
      ];
    }),
  ];
}
