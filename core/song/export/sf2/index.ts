import { MIDI_MAX } from '../../../kit/dsp/midi-units';
import { programFor } from '../../../kit/instruments/lookup';
import { DRUMS } from '../../../kit/standin/catalogue';
import { ALL_TRACKS } from '../../../model/engine';
import type { BankChoice, Format } from '../../../model/format';
import type { Instruments, Program } from '../../../model/instruments';
import type { Performance } from '../../../model/performance';
import type { Song } from '../../../model/song';
import { perform } from '../../analysis/perform';
import { instrumentsOf } from '../../instruments/of-bank';
import { programUses } from '../../../kit/instruments/usage';
import { guessDrumTracks } from '../../playback/guess-drums';
import { DRUM_CHANNEL } from '../midi/channels';

const MOST_FAULTS = 3;

export interface SoundFontExport {
  readonly bytes: Uint8Array;
  /** What could not be carried over, and what is damaged, a sentence each. */
  readonly notices: readonly string[];
}

/** What a song adds to the export of its bank. */
interface Performed {
  readonly song: Song;
  readonly performance: Performance;
}

/** The tracks that a MIDI export may put on the drum channel, as a mask. */
function drumTracks({ song, performance }: Performed): number {
  const isKnown = song.format.banks?.knowsDrums?.(song);
  const guessed = { ...(!isKnown && guessDrumTracks(song.format, performance)), ...song.steering.standIns };
  const { tracks } = song.format.decode(song.bytes, song.entry);
  return tracks
    .filter(({ index, percussion = false }) => percussion || guessed[index] === DRUMS)
    .reduce((mask, { index }) => mask | (1 << index), 0);
}

/** Drum sets can be picked on the drum channel too, and so can whatever the track of that number plays. */
function kitsOf(instruments: Instruments, performed: Performed | undefined): Map<number, Program> {
  const uses = performed ? [...programUses(performed.performance).values()] : [];
  const playedBy = (mask: number): Program[] =>
    uses.flatMap(({ tracks, patch }) => ((tracks & mask) !== 0 && programFor(instruments, patch)) || []);
  const offered = [
    ...instruments.programs.filter(({ isDrumSet }) => isDrumSet),
    ...playedBy(1 << DRUM_CHANNEL),
  ];
  const kits = new Map(offered.map((kit) => [kit.program & MIDI_MAX, kit]));
  // This is what plays where a MIDI file picks no program for its drums.
  const standard =
    playedBy(performed ? drumTracks(performed) : 0).at(0) ??
    playedBy(ALL_TRACKS).find(({ isDrumSet }) => isDrumSet) ??
    offered.at(0) ??
    instruments.programs.at(0);
  if (standard && !playedBy(1 << DRUM_CHANNEL).some(({ program }) => program === 0)) kits.set(0, standard);
  return kits;
}

/** A bank as a SoundFont whose presets are numbered as the MIDI export numbers its programs. */
export async function exportSoundFont(
  format: Format,
  setUp: BankChoice,
  performed?: Performed,
): Promise<SoundFontExport> {
  const instruments = instrumentsOf(format, setUp);
  const picked = performed && [...programUses(performed.performance).values()].map(({ patch }) => patch);
  const { writeSoundFont } = await import('./write');
  const { bytes, isDetailed } = writeSoundFont({
    name: setUp.bank[0].name,
    instruments,
    keyOffset: format.midi.keyOffset,
    kits: kitsOf(instruments, performed),
    silent: picked?.filter((patch) => !programFor(instruments, patch)) ?? [],
  });
  const heard = picked?.flatMap((patch) => programFor(instruments, patch) ?? []) ?? instruments.programs;
  const lost = new Set(heard.flatMap(({ zones }) => zones.flatMap((zone) => zone.unexpressed ?? [])));
  if (!isDetailed) lost.add('the finer shape of envelopes, for which there was no room');
  const notices = instruments.diagnostics.slice(0, MOST_FAULTS).map(({ message }) => message);
  if (lost.size > 0) notices.push(`Not carried over to the SoundFont: ${[...lost].join('; ')}.`);
  return { bytes, notices };
}

/** The same for a song's whole bank. Throws InputError if it has none. */
export function exportSongSoundFont(song: Song): Promise<SoundFontExport> {
  return exportSoundFont(song.format, song, { song, performance: perform(song) });
}
