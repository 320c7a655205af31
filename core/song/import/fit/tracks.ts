import type { Lose, Part, ScoreNote } from '../../../model/score';
import type { Lanes } from './controls';

const MIDI_CHANNELS = 16;

export interface LanedPart {
  readonly part: Part;
  readonly lanes: Lanes;
}

/** One of the target's tracks. */
export interface Track {
  readonly number: number;
  readonly notes: readonly ScoreNote[];
  readonly lanes: Lanes;
  /** By the number of a part: how many of its notes are here. */
  readonly shares: ReadonlyMap<number, number>;
}

/**
 * Gives each part a track. It keeps its number where it can, since games mute and fade tracks by number.
 * If there are too few, the parts with the fewest notes are left out.
 */
export function assignTracks(parts: readonly LanedPart[], count: number, lose: Lose): Track[] {
  const byNotes = [...parts].sort((a, b) => b.part.notes.length - a.part.notes.length);
  for (const { part } of byNotes.splice(count))
    lose(
      `Left out # of the smallest parts, since there are only ${count} tracks.`,
      'note',
      part.notes.length,
    );
  const tracks = new Array<LanedPart | undefined>(count).fill(undefined);
  const wishes = [
    ({ number }: Part) => number,
    ({ number }: Part) => number % MIDI_CHANNELS,
    () => tracks.indexOf(undefined),
  ];
  for (const wish of wishes) {
    for (const each of parts.filter((part) => byNotes.includes(part) && !tracks.includes(part))) {
      const number = wish(each.part);
      if (number < count) tracks[number] ??= each;
    }
  }
  return tracks.flatMap((each, number) => {
    if (!each) return [];
    const { part, lanes } = each;
    return { number, notes: part.notes, lanes, shares: new Map([[part.number, part.notes.length]]) };
  });
}
