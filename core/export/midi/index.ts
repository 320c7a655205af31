import { formatById } from '../../formats/registry';
import { ALL_TRACKS, hasTrack } from '../../model/engine';
import type { TrackInfo } from '../../model/listing';
import type { Performance } from '../../model/performance';
import type { Song } from '../../model/song';
import { perform } from '../../performance/perform';
import { DRUMS, isUnpitched } from '../../standin/catalogue';
import { guessDrumTracks } from '../../standin/guess';
import { checkLoops, lastTurn, problemsOf } from '../exported';
import { UNWATCHED, type Work } from '../work';
import { assignChannels } from './channels';
import { conductorEvents, ticksPerQuarterOf } from './conductor';
import { midiFile, textEvent, type TimedEvent, trackChunk } from './events';
import { loopMarks, type LoopStyle } from './loop-marks';
import { trackEvents } from './track';

export { LOOP_STYLES, type LoopStyle } from './loop-marks';

export interface MidiOptions {
  /** How many times to go through the loop. Defaults to 1. The marks go round the last time. */
  readonly loops?: number;
  /** Defaults to `markers`. */
  readonly loopStyle?: LoopStyle;
  /** A mask, for mute and solo. */
  readonly audibleTracks?: number;
  /**
   * Also puts on the drum channel the tracks that the stand-in plays on its kit. Otherwise it gets only those that
   * the user marked and those that are unpitched by nature, so that a wrong guess cannot lose a melody.
   */
  readonly guessDrums?: boolean;
  /** The name of the first track. */
  readonly title?: string;
}

export interface MidiExport {
  readonly bytes: Uint8Array;
  /** What could not be carried over, and what else the user should know, a sentence each. */
  readonly notices: readonly string[];
}

/** The audible tracks that play notes. */
function playingTracks(
  listed: readonly TrackInfo[],
  { notes }: Performance,
  audibleTracks: number,
): TrackInfo[] {
  return [...new Set(notes.map((note) => note.track))]
    .filter((track) => hasTrack(audibleTracks, track))
    .sort((a, b) => a - b)
    .map((track) => listed.find(({ index }) => index === track) ?? { index: track, name: `Track ${track}` });
}

/** Writes a performance as a type 1 file: a track for tempo and markers, then one for each track that plays. */
export async function performanceToMidi(
  song: Song,
  performance: Performance,
  { loopStyle = 'markers', audibleTracks = ALL_TRACKS, guessDrums, title }: MidiOptions = {},
  work: Work = UNWATCHED,
): Promise<MidiExport> {
  const format = formatById(song.format);
  const tracks = playingTracks(format.decode(song.bytes, song.entry).tracks, performance, audibleTracks);
  const guessed = guessDrums ? guessDrumTracks(song, perform(song)) : {};
  const isDrums = ({ index, percussion = false }: TrackInfo): boolean =>
    index in song.steering.standIns
      ? isUnpitched(song.steering.standIns[index])
      : percussion || guessed[index] === DRUMS;
  const addresses = assignChannels(tracks.map((track) => ({ index: track.index, drums: isDrums(track) })));
  const placed = tracks.map((track, position) => ({ ...track, ...addresses[position] }));
  const beyondFirstPort = placed.filter(({ port }) => port > 0);

  const lost = new Set(performance.unexpressed);
  const marks = loopMarks(loopStyle, lastTurn(performance, performance.endTick), placed.at(0)?.channel ?? 0);
  const marksInConductor = loopStyle === 'markers' || placed.length === 0;
  const ticksPerQuarter = ticksPerQuarterOf(performance);
  const conductor = [
    ...(title ? [textEvent(0, 'trackName', title)] : []),
    ...(marksInConductor ? marks : []),
    ...conductorEvents(performance, format.midi, ticksPerQuarter),
  ];
  const chunks = [trackChunk(conductor, performance.endTick)];
  for (const [position, { index, name, port, channel }] of placed.entries()) {
    work.progress(position / placed.length);
    await work.pause();
    const head: TimedEvent[] = [textEvent(0, 'trackName', name)];
    if (beyondFirstPort.length > 0) head.push({ tick: 0, event: { type: 'portPrefix', deltaTime: 0, port } });
    const [opening, closing] =
      position === 0 && !marksInConductor ? [marks.slice(0, 1), marks.slice(1)] : [[], []];
    const events = trackEvents(performance, index, channel, format.midi, (what) => lost.add(what));
    chunks.push(trackChunk([...head, ...opening, ...events, ...closing], performance.endTick));
  }
  work.progress(1);

  const notices = problemsOf(performance);
  if (lost.size > 0) notices.push(`Not carried over: ${[...lost].join('; ')}.`);
  for (const { name, port, channel } of beyondFirstPort) {
    notices.push(
      `${name} is on MIDI port ${port + 1}: a player that ignores ports has it share channel ${channel + 1}.`,
    );
  }
  return { bytes: midiFile(ticksPerQuarter, chunks), notices };
}

/** What the sequencer performs, as a Standard MIDI File. */
export async function exportMidi(
  song: Song,
  options: MidiOptions = {},
  work: Work = UNWATCHED,
): Promise<MidiExport> {
  const { loops = 1 } = options;
  checkLoops(loops);
  const performance = perform(song, { loops });
  await work.pause();
  return performanceToMidi(song, performance, options, work);
}
