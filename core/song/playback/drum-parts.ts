import type { Note } from '../../model/performance';

/** `kit`: laid out as General MIDI's drums are. `other`: unpitched, on keys that only its own bank could explain. */
export type DrumPart = 'kit' | 'other';

/** A track's notes, with keys as MIDI numbers. */
export type Part = readonly Pick<Note, 'tick' | 'key' | 'length'>[];

/** Where music that began as MIDI has its drums. */
const MIDI_DRUM_TRACK = 9;
/** Kicks, snares and hi-hats. */
const BACKBONE_KEYS = [35, 36, 38, 40, 42, 44, 46];
/** With the side stick, clap, cymbals, tambourine and shakers. */
const COMMON_KEYS = [...BACKBONE_KEYS, 37, 39, 49, 51, 54, 57, 59, 69, 70, 82];
/** C3. Pitched parts hardly ever have close intervals below it. */
const LOWEST_CHORD_KEY = 48;
/** Unison, fourth, fifth and octave: what basses double and timpani are tuned to. */
const OPEN_INTERVALS = [0, 5, 7];
const FEWEST_NOTES = 16;
const NOTES_PER_PHRASE = 16;

/** By key, its share of the notes. */
function keyShares(part: Part): Map<number, number> {
  const shares = new Map<number, number>();
  for (const { key } of part) shares.set(key, (shares.get(key) ?? 0) + 1 / part.length);
  return shares;
}

/** From 0 to 1: how far each phrase's keys are from those of the whole. A bass follows the chords; drums do not. */
function wandering(part: Part, overall: ReadonlyMap<number, number>): number {
  let total = 0;
  for (let at = 0; at < part.length; at += NOTES_PER_PHRASE) {
    const phrase = part.slice(at, at + NOTES_PER_PHRASE);
    for (const [key, share] of keyShares(phrase))
      total += phrase.length * Math.max(0, share - (overall.get(key) ?? 0));
  }
  return total / part.length;
}

/** The share of notes that clash with another one struck with them in the bass, as a kick and a hi-hat would. */
function lowClashes(part: Part): number {
  const clashes = part.filter(({ tick, key }, index) => {
    if (index === 0 || part[index - 1].tick !== tick) return false;
    const other = part[index - 1].key;
    return Math.max(key, other) < LOWEST_CHORD_KEY && !OPEN_INTERVALS.includes(Math.abs(key - other) % 12);
  });
  return clashes.length / part.length;
}

// The thresholds below are shares of a track's notes, tuned on real DS, Saturn and PlayStation songs.

/** Judges from its notes alone whether a track is drums. It errs towards pitched, since a lost tune is worse. */
export function drumPartOf(part: Part, track: number, ticksPerQuarter: number): DrumPart | undefined {
  if (part.length < FEWEST_NOTES) return undefined;
  const shares = keyShares(part);
  const shareOf = (keys: readonly number[]): number =>
    keys.reduce((sum, key) => sum + (shares.get(key) ?? 0), 0);
  const byUse = [...shares.keys()].sort((a, b) => shareOf([b]) - shareOf([a]));
  const shareOfTop = (count: number): number => shareOf(byUse.slice(0, count));
  const clashing = lowClashes(part) > 0.05;
  // A pedal tone keeps to one key as a drum does, but is held for its whole beat.
  const held = part.filter(({ length }) => ticksPerQuarter > 0 && length > 0.9 * ticksPerQuarter);
  const beating = held.length < part.length / 2 && wandering(part, shares) < 0.3;

  if (shareOf(BACKBONE_KEYS) > 0.5 && shareOf(COMMON_KEYS) > 0.75) {
    const onDrumTrack = track === MIDI_DRUM_TRACK && shareOfTop(4) > 0.7;
    if (clashing || onDrumTrack || (beating && shareOfTop(2) > 0.85)) return 'kit';
  }
  if (clashing) return shareOfTop(5) > 0.8 ? 'other' : undefined;
  if (!beating || part.length < 2 * FEWEST_NOTES) return undefined;
  if (shareOfTop(1) > 0.9) return 'other';
  const tuned = OPEN_INTERVALS.includes(Math.abs(byUse[0] - byUse[1]) % 12);
  return !tuned && (shareOfTop(2) > 0.95 || (shareOfTop(1) > 0.7 && shareOfTop(3) > 0.9))
    ? 'other'
    : undefined;
}
