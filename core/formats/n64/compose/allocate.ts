// Shares a score's notes out among channels and their layers, each of which plays one note at a time.
import type { Lose, Part, Score, ScoreNote } from '../../../model/score';
import { CHANNELS, type Game, LAYERS, layerPool, PITCH_TO_KEY } from '../layout/games';
import { COMPACT } from '../opcodes/operands';

export interface ChannelPlan {
  /** With this channel's number and notes, and all the changes of the part that it plays for. */
  readonly part: Part;
  readonly layers: readonly (readonly ScoreNote[])[];
}

interface Filling {
  readonly number: number;
  readonly source: Part;
  readonly layers: ScoreNote[][];
  /** The newest. A channel has one instrument at a time, so the notes of a tick must share it. */
  last?: ScoreNote;
}

const endOf = (layer: readonly ScoreNote[]): number => {
  const last = layer.at(-1);
  return last ? last.tick + last.length : 0;
};

function playable(note: ScoreNote, loopStart: number, lose: Lose): ScoreNote {
  let { key, length } = note;
  while (key < PITCH_TO_KEY) key += 12;
  if (note.tick < loopStart) length = Math.min(length, loopStart - note.tick);
  lose('Moved # up by octaves, since the lowest pitch is A0.', 'note', Number(key !== note.key));
  lose("Cut # at the loop's start, where the channels start again.", 'note', Number(length !== note.length));
  lose(
    `Cut # to ${COMPACT.max} ticks, the longest that a note can last.`,
    'note',
    Number(length > COMPACT.max),
  );
  return { ...note, key, length: Math.min(length, COMPACT.max) };
}

/** A part has its own channel, and takes free ones for chords of more than four notes. */
export function allocate(game: Game, { parts, loop }: Score, lose: Lose): ChannelPlan[] {
  const channels = parts.map((source): Filling => ({ number: source.number, source, layers: [[]] }));
  const free = Array.from({ length: CHANNELS }, (_, number) => number).filter((number) =>
    parts.every((part) => part.number !== number),
  );
  let spareLayers = layerPool(game) - channels.length;

  function layerFor(source: Part, note: ScoreNote): [Filling, ScoreNote[]] | undefined {
    const own = channels.filter(
      ({ source: each, last }) =>
        each === source && (last?.tick !== note.tick || last.program === note.program),
    );
    const layers = own.flatMap((channel) =>
      channel.layers.map((layer): [Filling, ScoreNote[]] => [channel, layer]),
    );
    const idle = layers.find(([, layer]) => endOf(layer) <= note.tick);
    if (idle) return idle;
    const roomy = own.find((channel) => channel.layers.length < LAYERS);
    if (spareLayers > 0 && (roomy || free.length > 0)) {
      const channel = roomy ?? { number: free.splice(0, 1)[0], source, layers: [] };
      if (!roomy) channels.push(channel);
      spareLayers--;
      return [channel, channel.layers[channel.layers.push([]) - 1]];
    }
    const startOf = ([, layer]: [Filling, ScoreNote[]]): number => layer[layer.length - 1].tick;
    const oldest = layers.sort((a, b) => startOf(a) - startOf(b)).at(0);
    if (!oldest || startOf(oldest) === note.tick) return undefined;
    const [cut] = oldest[1].splice(-1);
    oldest[1].push({ ...cut, length: note.tick - cut.tick });
    lose('Cut # short, since a channel plays four at once and no other was free.', 'note');
    return oldest;
  }

  for (const source of parts) {
    for (const given of source.notes) {
      const note = playable(given, loop?.startTick ?? 0, lose);
      const place = layerFor(source, note);
      if (place) place[1].push((place[0].last = note));
      else lose('Left out #, since a channel plays four at once and no other was free.', 'note');
    }
  }
  return channels
    .sort((a, b) => a.number - b.number)
    .map(({ number, source, layers }) => ({
      part: { ...source, number, notes: layers.flat().sort((a, b) => a.tick - b.tick) },
      layers,
    }));
}
