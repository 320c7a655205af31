import type { Part, Score } from '../../../model/score';
import type { Stage } from '../stage';
import { changesOf, fittedLanes } from './controls';
import { cutAtLoopEnd, withoutOverlaps, withPedalInLengths } from './lengths';
import { retimed } from './time';
import { assignTracks, type Track } from './tracks';
import { allocateVoices } from './voices';

export interface Fitted {
  /** As `Composer.write` takes it. */
  readonly score: Score;
  readonly tracks: readonly Track[];
  /** From the source's ticks. */
  readonly tickOf: (tick: number) => number;
}

function withPedal({ composer, notices }: Stage, score: Score, isWanted: boolean): Score {
  const parts = score.parts.map((part) => {
    if (isWanted && composer.controls.includes('damper')) return part;
    if (!isWanted) return { ...part, changes: part.changes.filter(({ control }) => control !== 'damper') };
    const held = withPedalInLengths(part, score.endTick);
    if (held.notes.some((note, index) => note !== part.notes[index]))
      notices.remark('The target has no sustain pedal, so the notes that it holds were lengthened.');
    return held;
  });
  return { ...score, parts };
}

/** Our export of a song for these very voices names its tracks after them. */
function withOrigin({ composer: { tracks } }: Stage, score: Score): Score {
  const isVoice = (part: Part): boolean =>
    typeof tracks !== 'number' && tracks.some(({ name }) => name === part.name);
  return score.parts.every(isVoice) ? { ...score, origin: 'game' } : score;
}

/** Makes a score into one that the target can play as it stands, and counts what that loses. */
export function fit(stage: Stage, source: Score, pedal: boolean): Fitted {
  const { composer, notices } = stage;
  const { lose } = notices;
  const { score, tickOf } = retimed(withPedal(stage, withOrigin(stage, source), pedal), composer, notices);
  const parts = score.parts
    .filter(({ notes }) => notes.length > 0)
    .map((part) => ({ part, lanes: fittedLanes(stage, part) }));
  const tracks =
    typeof composer.tracks === 'number'
      ? assignTracks(parts, composer.tracks, lose)
      : allocateVoices(parts, composer.tracks, score, lose);
  const written = tracks.map(({ number, notes, lanes, shares }, index): Part => {
    const sources = score.parts.filter((part) => shares.has(part.number));
    // Every part follows the main volume, which one track sets for all.
    const changes = changesOf(lanes, score).filter(({ control }) => control !== 'mainVolume' || index === 0);
    let part: Part = {
      number,
      name: sources[0].name,
      drums: sources.every(({ drums }) => drums),
      notes,
      changes,
    };
    if (composer.endsWholeKey) part = withoutOverlaps(part, lose);
    return score.loop && !composer.ringsOverLoop ? cutAtLoopEnd(part, score.loop, lose) : part;
  });
  return { score: { ...score, parts: written }, tracks, tickOf };
}
