import { midiLevel } from '../../kit/dsp/midi-units';
import { TrackControls } from '../../kit/dsp/track-controls';
import { programFor, zonesFor } from '../../kit/instruments/lookup';
import type { Diagnostic } from '../../model/diagnostic';
import type { Performance } from '../../model/performance';
import type { Song } from '../../model/song';
import { patchedNotes } from '../../kit/instruments/usage';
import type { Analysis } from './analyse';

const isMutedBySetting = ({ settings, format }: Song): boolean =>
  settings.volume === 0 && format.settings.some(({ key }) => key === 'volume');

const MUTED = 'Its archive or its settings give this song volume 0, so nothing is heard.';

/** Whether no track that plays a note ever has a volume above 0, counting from its first note. */
function staysTurnedDown({ format }: Song, { notes, controls }: Performance): boolean {
  const tracks = new Map(notes.map(({ track }) => [track, new TrackControls(format.midi)]));
  const firstTicks = new Map(notes.toReversed().map(({ track, tick }) => [track, tick]));
  for (const { track, tick, controller, value } of controls) {
    const state = tracks.get(track);
    if (state && state.gain > 0 && tick > (firstTicks.get(track) ?? 0)) return false;
    state?.set(controller, value);
  }
  return [...tracks.values()].every(({ gain }) => gain === 0);
}

function bankCause(song: Song, performance: Performance): string | undefined {
  const instruments = song.bank.length > 0 ? song.format.banks?.instruments?.(song) : undefined;
  if (!instruments) return undefined;
  const { name } = song.bank[0];
  const zones = new Set(
    Array.from(patchedNotes(performance)).flatMap(([{ key }, patch]) => {
      const program = programFor(instruments, patch);
      return program ? zonesFor(program, key) : [];
    }),
  );
  if (zones.size === 0) return `${name} has no sound for any of its notes, so it may be another song's bank.`;
  const samples = [...new Set([...zones].flatMap(({ sample }) => sample ?? []))];
  if (samples.length === 0) return `The samples that it plays are missing from ${name}.`;
  const isBlank = samples.every((sample) => sample.pcm().every((value) => value === 0));
  return isBlank ? `The samples that it plays in ${name} are silent.` : undefined;
}

/** Why a song that has notes gives no sound, in whole sentences. */
export function causeOfSilence(song: Song, performance: Performance): string {
  if (isMutedBySetting(song))
    return `${MUTED} Raising that makes it audible: --set volume=127 on the command line.`;
  const { notes, controls } = performance;
  if (notes.every(({ velocity }) => midiLevel(song.format.midi, 'velocity', velocity) === 0))
    return 'Every note has velocity 0.';
  const isMainVolumeOff = controls.findLast(({ controller }) => controller === 'mainVolume')?.value === 0;
  if (isMainVolumeOff || staysTurnedDown(song, performance))
    return 'Its own commands set the volume to 0. The game may raise it while the song plays.';
  return (
    bankCause(song, performance) ?? 'Its notes may be too short or too quiet, or its bank the wrong one.'
  );
}

/** With a warning for a listener, if the song is known to be silent without rendering it. */
export function withSilenceTold(song: Song, analysis: Analysis): Analysis {
  const { listing, performance } = analysis;
  if (performance.notes.length === 0 || !isMutedBySetting(song)) return analysis;
  const warning: Diagnostic = { severity: 'warning', offset: 0, size: 0, message: MUTED };
  return { performance, listing: { ...listing, diagnostics: [warning, ...listing.diagnostics] } };
}
