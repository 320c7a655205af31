import { lastAtMost } from '../../../base/lookup';
import {
  type Control,
  CONTROLS,
  type Lose,
  type Score,
  type ScoreNote,
  type Voice,
} from '../../../model/score';
import { type Line, linesOf } from './lines';
import { indexAt, type Point, valueAt } from './series';
import type { LanedPart, Track } from './tracks';

interface Placed {
  readonly note: ScoreNote;
  readonly source: LanedPart;
}

/** A voice, with the notes that it has been given so far. */
class Player {
  private readonly placed: Placed[] = [];

  constructor(
    readonly voice: Voice,
    readonly number: number,
  ) {}

  get isIdle(): boolean {
    return this.placed.length === 0;
  }

  /** The ticks of a note that it could play from its start: 0 unless that is at least half, or the note is a drum. */
  room({ tick, length }: ScoreNote, isDrum: boolean): number {
    const index = this.indexAt(tick);
    const before = index < 0 ? undefined : this.placed[index].note;
    if (before && before.tick + before.length > tick) return 0;
    const room = Math.min(length, (this.placed.at(index + 1)?.note.tick ?? Infinity) - tick);
    return isDrum || 2 * room >= length ? room : 0;
  }

  add(note: ScoreNote, source: LanedPart): void {
    this.placed.splice(this.indexAt(note.tick) + 1, 0, { note, source });
  }

  /** Each note brings its part's controls with it. */
  track(): Track {
    const controls = new Set(
      [...new Set(this.placed.map(({ source }) => source))].flatMap(({ lanes }) => [...lanes.keys()]),
    );
    const laneOf = (control: Control): Point[] =>
      this.placed.flatMap(({ note: { tick, length }, source }, index) => {
        const lane = source.lanes.get(control) ?? [];
        const during = lane.slice(indexAt(lane, tick) + 1, indexAt(lane, tick + length - 1) + 1);
        return [{ tick: index === 0 ? 0 : tick, value: valueAt(lane, tick, CONTROLS[control]) }, ...during];
      });
    const shares = new Map<number, number>();
    for (const { source } of this.placed)
      shares.set(source.part.number, (shares.get(source.part.number) ?? 0) + 1);
    return {
      number: this.number,
      notes: this.placed.map(({ note }) => note),
      lanes: new Map(Array.from(controls, (control) => [control, laneOf(control)])),
      shares,
    };
  }

  private indexAt(tick: number): number {
    return lastAtMost(this.placed, tick, ({ note }) => note.tick);
  }
}

/** The players that can take a line, best first: its own if it has one, and then those with most room for it. */
function playersFor(
  { source: { part }, notes, isBass }: Line,
  players: readonly Player[],
  { origin }: Score,
): Player[] {
  const hasNoise = players.some(({ voice }) => voice.isNoise);
  const able = players.filter(({ voice }) => (voice.isNoise ?? false) === (part.drums && hasNoise));
  const merit = (player: Player): number => {
    const isOwn =
      player.voice.name.toLowerCase() === part.name.toLowerCase() ||
      (origin === 'game' && player.number === part.number);
    const fitting = notes.filter((note) => player.room(note, part.drums) > 0).length;
    const suits = (player.voice.isBass ?? false) === isBass;
    return fitting + (isOwn ? notes.length : 0) + (suits ? 0.5 : 0);
  };
  return able
    .map((player) => ({ player, merit: merit(player) }))
    .sort((a, b) => b.merit - a.merit)
    .map(({ player }) => player);
}

function keyWithin(key: number, [lowest, highest]: Voice['keys']): number {
  return key + 12 * (Math.ceil(Math.max(0, lowest - key) / 12) - Math.ceil(Math.max(0, key - highest) / 12));
}

/** Shares out the notes of all parts among voices that play one at a time. */
export function allocateVoices(
  parts: readonly LanedPart[],
  voices: readonly Voice[],
  score: Score,
  lose: Lose,
): Track[] {
  const players = voices.map((voice, number) => new Player(voice, number));
  const wanted = new Set(parts.flatMap(({ part }) => part.notes));
  for (const line of linesOf(parts)) {
    const { drums } = line.source.part;
    const able = playersFor(line, players, score);
    for (const note of line.notes) {
      const player = able.find((each) => each.room(note, drums) > 0);
      if (!player) {
        lose('Dropped #, for which no voice was free.', 'note');
        continue;
      }
      const length = player.room(note, drums);
      const key = keyWithin(note.key, player.voice.keys);
      if (!drums && key !== note.key) lose("Moved # by octaves, into the voices' range.", 'note');
      if (!drums && (length < note.length || !wanted.has(note)))
        lose('Shortened # to make way for the next.', 'note');
      player.add({ ...note, key, length }, line.source);
    }
  }
  return players.filter(({ isIdle }) => !isIdle).map((player) => player.track());
}
