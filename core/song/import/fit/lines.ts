import { gainOf, MIDI_MAX } from '../../../kit/dsp/midi-units';
import type { ScoreNote } from '../../../model/score';
import { valueAt } from './series';
import type { LanedPart } from './tracks';

/** Notes of one part, of which a leading line has one at a time. */
export interface Line {
  readonly source: LanedPart;
  readonly notes: readonly ScoreNote[];
  readonly isBass: boolean;
}

const MIDDLE_C = 60;
/** A part is a bass if its keys are below this on average. */
const HIGHEST_BASS = 52;
/** The keys of General MIDI's kick and snare drums, which carry a beat more than its cymbals do. */
const BEAT_KEYS = { lowest: 35, highest: 40 };

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0) / values.length;
const meanKey = ({ part }: LanedPart): number => mean(part.notes.map(({ key }) => key));

/** How much a listener would miss a part: more if it is busy, loud and high. */
function prominence(source: LanedPart): number {
  const { notes } = source.part;
  const volume = source.lanes.get('volume') ?? [];
  const loudness = mean(
    notes.map(({ tick, velocity }) => gainOf(velocity) * gainOf(valueAt(volume, tick, MIDI_MAX))),
  );
  const onsets = new Set(notes.map(({ tick }) => tick)).size;
  const keys = new Set(notes.map(({ key }) => key)).size;
  return Math.sqrt(onsets * keys) * loudness * 2 ** ((meanKey(source) - MIDDLE_C) / 48);
}

/** Parts a part into its leading line and the rest. A note that mostly lies under a better one does not lead. */
function split(source: LanedPart, isBass: boolean): [lead: Line, rest: Line] {
  const { drums } = source.part;
  const merit = ({ key, velocity }: ScoreNote): number => {
    if (drums) return velocity + (key >= BEAT_KEYS.lowest && key <= BEAT_KEYS.highest ? MIDI_MAX : 0);
    return isBass ? -key : key;
  };
  const lead: ScoreNote[] = [];
  const rest: ScoreNote[] = [];
  for (const note of [...source.part.notes].sort((a, b) => a.tick - b.tick || merit(b) - merit(a))) {
    const last = lead.at(-1);
    const overlap = last ? last.tick + last.length - note.tick : 0;
    const isCovered =
      last && !drums && merit(last) > merit(note) && 2 * overlap > Math.min(note.length, last.length);
    if (last?.tick === note.tick || isCovered) rest.push(note);
    else {
      if (last && overlap > 0) lead[lead.length - 1] = { ...last, length: note.tick - last.tick };
      lead.push(note);
    }
  }
  return [
    { source, notes: lead, isBass },
    { source, notes: rest, isBass: false },
  ];
}

/** In the order in which they claim voices: the tune, the bass, each other part's top line, and then chords. */
export function linesOf(parts: readonly LanedPart[]): Line[] {
  const ranked = parts
    .map((source) => ({ source, weight: prominence(source) / (source.part.drums ? 2 : 1) }))
    .sort((a, b) => b.weight - a.weight)
    .map(({ source }) => source);
  const bass = ranked.find((source) => !source.part.drums && meanKey(source) < HIGHEST_BASS);
  const tune = ranked.find((source) => !source.part.drums && source !== bass);
  const order = new Set([tune, bass, ...ranked].filter((source) => source !== undefined));
  const lines = Array.from(order, (source) => split(source, source === bass && tune !== undefined));
  return [...lines.map(([lead]) => lead), ...lines.map(([, rest]) => rest)];
}
