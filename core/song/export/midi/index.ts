import { DRUMS, isUnpitched } from '../../../kit/standin/catalogue';
import { ALL_TRACKS, hasTrack } from '../../../model/engine';
import type { TrackInfo } from '../../../model/listing';
import type { Performance } from '../../../model/performance';
import type { Song } from '../../../model/song';
import { onePassOf, outlineOf } from '../../analysis/outline';
import { performWithPauses } from '../../analysis/perform';
import { guessDrumTracks } from '../../playback/guess-drums';
import { checkLoops, lastTurn, problemsOf } from '../job/exported';
import { UNWATCHED, type Work } from '../job/work';
import { assignChannels, CHANNELS, DRUM_CHANNEL } from './channels';
import { conductorEvents, ticksPerQuarterOf } from './conductor';
import { midiFile, textEvent, type TimedEvent, trackChunk } from './events';
import { type Arrangement, inGeneralMidi, instrumentNames } from './general-midi';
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
  /**
   * It is to be played through the song's own bank as a SoundFont, so every track keeps its programs, and a track
   * takes the drum channel only if the others fill the port.
   */
  readonly withSoundFont?: boolean;
  /** The name of the first track. */
  readonly title?: string;
}

export interface MidiExport {
  readonly bytes: Uint8Array;
  /** What could not be carried over, and what else the user should know, a sentence each. */
  readonly notices: readonly string[];
}

/** The audible tracks. Only those that play notes need a channel. */
function audible({
  performance,
  tracks: listed,
  audibleTracks: mask,
}: Arrangement): (TrackInfo & { plays: boolean })[] {
  const playing = new Set(performance.notes.map((note) => note.track));
  return [...new Set([...listed.map(({ index }) => index), ...playing])]
    .filter((index) => hasTrack(mask, index))
    .sort((a, b) => a - b)
    .map((index) => ({
      index,
      name: `Track ${index}`,
      ...listed.find((track) => track.index === index),
      plays: playing.has(index),
    }));
}

/** Writes a performance as a type 1 file: a track for tempo and markers, then one for each track of the song. */
export async function performanceToMidi(
  song: Song,
  performed: Performance,
  { loopStyle = 'markers', audibleTracks = ALL_TRACKS, guessDrums, withSoundFont, title }: MidiOptions = {},
  work: Work = UNWATCHED,
): Promise<MidiExport> {
  const { format } = song;
  const listed = outlineOf(song).tracks;
  await work.pause();
  const arranged = inGeneralMidi(
    { performance: performed, tracks: listed, audibleTracks },
    (track) => withSoundFont === true || track in song.steering.standIns,
  );
  const { performance } = arranged;
  const tracks = audible(arranged);
  const playing = tracks.filter(({ plays }) => plays);
  const guessed =
    guessDrums && !format.banks?.knowsDrums?.(song)
      ? guessDrumTracks(format, await onePassOf(song, work.pause))
      : {};
  const isDrums = ({ index, percussion = false }: TrackInfo): boolean =>
    index in song.steering.standIns
      ? isUnpitched(song.steering.standIns[index])
      : percussion || guessed[index] === DRUMS;
  const addresses = assignChannels(
    playing.map((track) => ({
      index: track.index,
      drums: withSoundFont ? playing.length >= CHANNELS && track.index === DRUM_CHANNEL : isDrums(track),
    })),
  );
  const placed = playing.map((track, position) => ({ ...track, ...addresses[position] }));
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
  for (const [position, { index, name }] of tracks.entries()) {
    work.progress(position / tracks.length);
    await work.pause();
    const head: TimedEvent[] = [textEvent(0, 'trackName', name), ...instrumentNames(performance, index)];
    const place = placed.find((track) => track.index === index);
    if (place && beyondFirstPort.length > 0)
      head.push({ tick: 0, event: { type: 'portPrefix', deltaTime: 0, port: place.port } });
    const ownMarks = place === placed[0] && !marksInConductor ? marks : [];
    const events = place
      ? trackEvents(performance, index, place.channel, format.midi, (what) => lost.add(what), withSoundFont)
      : [];
    await work.pause();
    chunks.push(
      trackChunk([...head, ...ownMarks.slice(0, 1), ...events, ...ownMarks.slice(1)], performance.endTick),
    );
  }
  work.progress(1);

  const notices = problemsOf(performance);
  if (lost.size > 0) notices.push(`Not carried over: ${[...lost].join('; ')}.`);
  if (beyondFirstPort.length > 0) {
    const places = beyondFirstPort.map(
      ({ name, port, channel }) => `${name} (port ${port + 1}, channel ${channel + 1})`,
    );
    notices.push(
      `On a further MIDI port, and so sharing a channel in players that ignore ports: ${places.join(', ')}.`,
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
  const performance = await (loops === 1
    ? onePassOf(song, work.pause)
    : performWithPauses(song, { loops }, work.pause));
  return performanceToMidi(song, performance, options, work);
}
