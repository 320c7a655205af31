import { patchNumber } from '../../../kit/instruments/lookup';
import { hasTrack } from '../../../model/engine';
import { LIMITS } from '../../../model/limits';
import type { TrackInfo } from '../../../model/listing';
import type { ControlChange, Note, Performance } from '../../../model/performance';
import { textEvent, type TimedEvent } from './events';

export interface Arrangement {
  readonly performance: Performance;
  readonly tracks: readonly TrackInfo[];
  /** A mask. */
  readonly audibleTracks: number;
}

/** By each track that has both drums and pitched notes: a free track for its drums, while there are any. */
function drumHomes(both: readonly number[], tracks: readonly TrackInfo[]): Map<number, number> {
  const all = Array.from({ length: LIMITS.tracks }, (_, index) => index);
  const firstFree = Math.max(...tracks.map(({ index }) => index)) + 1;
  const free = [...all.slice(firstFree), ...all.slice(0, firstFree)].filter((index) =>
    tracks.every((track) => track.index !== index),
  );
  return new Map(both.slice(0, free.length).map((track, position) => [track, free[position]]));
}

/** The program changes that the sounds of some tracks' notes call for. A track's first is at tick 0. */
function patchChanges(notes: readonly Note[], tracks: ReadonlySet<number>): ControlChange[] {
  const current = new Map<number, number>();
  return notes.flatMap(({ sound, track, tick, command }, notesBefore): ControlChange[] => {
    if (!sound || !tracks.has(track) || typeof sound.program !== 'number') return [];
    const value = patchNumber({ bank: sound.bank ?? 0, program: sound.program });
    const last = current.get(track);
    current.set(track, value);
    const when = last === undefined ? { tick: 0, notesBefore: 0 } : { tick, notesBefore };
    return last === value ? [] : [{ ...when, track, command, controller: 'program', value }];
  });
}

/**
 * Puts each note's General MIDI sound, where the format gives one, in place of its key and its track's program.
 * `isLeftAlone` tells the tracks that keep their own.
 */
export function inGeneralMidi(given: Arrangement, isLeftAlone: (track: number) => boolean): Arrangement {
  const { performance } = given;
  const sounded = performance.notes.filter(({ sound, track }) => sound && !isLeftAlone(track));
  if (sounded.length === 0) return given;
  const tracksOf = (notes: readonly Note[]): Set<number> => new Set(notes.map(({ track }) => track));
  const mapped = tracksOf(sounded);
  const pitched = tracksOf(sounded.filter(({ sound }) => typeof sound?.program === 'number'));
  const drums = tracksOf(sounded.filter(({ sound }) => sound?.program === 'drums'));
  const homes = drumHomes(
    [...drums].filter((track) => pitched.has(track)),
    given.tracks,
  );

  const notes = performance.notes.map((note): Note => {
    const { sound, track } = note;
    if (!sound || !mapped.has(track)) return note;
    const { program, key } = sound;
    const home = program === 'drums' ? homes.get(track) : undefined;
    return { ...note, key, track: home ?? track, velocity: program === 'silent' ? 0 : note.velocity };
  });
  const kept = performance.controls.flatMap((change): ControlChange[] => {
    const { track, controller } = change;
    if (mapped.has(track) && (controller === 'program' || controller === 'bank')) return [];
    const home = controller === 'mainVolume' ? undefined : homes.get(track);
    return home === undefined ? [change] : [change, { ...change, track: home }];
  });
  const controls = [...kept, ...patchChanges(performance.notes, mapped)].sort((a, b) => a.tick - b.tick);
  const tracks = given.tracks.flatMap((track): TrackInfo[] => {
    const { index, name } = track;
    const home = homes.get(index);
    if (home !== undefined) return [track, { index: home, name: `${name} drums`, percussion: true }];
    return [drums.has(index) && !pitched.has(index) ? { ...track, percussion: true } : track];
  });
  const audibleTracks = [...homes].reduce(
    (mask, [track, home]) =>
      hasTrack(given.audibleTracks, track) ? mask | (1 << home) : mask & ~(1 << home),
    given.audibleTracks,
  );
  return { performance: { ...performance, notes, controls }, tracks, audibleTracks };
}

/** The console's own name for each instrument that a track comes to play, where the format knows it. */
export function instrumentNames({ notes }: Performance, track: number): TimedEvent[] {
  const own = notes.filter((note) => note.track === track);
  return own.flatMap(({ sound, tick }, index) =>
    sound?.name === undefined || sound.name === own[index - 1]?.sound?.name
      ? []
      : textEvent(index === 0 ? 0 : tick, 'instrumentName', sound.name),
  );
}
