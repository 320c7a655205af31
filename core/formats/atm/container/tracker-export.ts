// Turns a save into the bytes that the tracker's own exporter would give, its faults included.
import { concatBytes } from '../../../base/bytes';
import { quoted } from '../../../base/quoted';
import { InputError } from '../../../model/diagnostic';
import { LARGEST_SONG } from '../decode/detect';
import { CHANNEL_COUNT } from '../layout/encoding';
import { SCORE_TYPE } from '../layout/header-fields';
import { compileMacros } from './library';
import { DRUM_TICKS, MACROS, type Macros, withEffects } from './tracker-macros';
import type { DrumName, Pattern, Placement, Save } from './tracker-save';

const MOST_TRACKS = 255;
const MOST_PLAYS = 256;

/** Each run of neighbours that belong together, as its first item and its length. */
function runsOf<Item>(items: readonly Item[], joins: (first: Item, next: Item) => boolean): [Item, number][] {
  const runs: [Item, number][] = [];
  for (const item of items) {
    const last = runs.at(-1);
    if (last && joins(last[0], item)) last[1]++;
    else runs.push([item, 1]);
  }
  return runs;
}

class Exporter {
  readonly warnings = new Set<string>();
  private readonly macros: Macros;
  /** In order of first appearance, which is the order of their tracks. */
  private readonly drums: DrumName[];

  constructor(private readonly save: Save) {
    this.macros = MACROS[save.library];
    const struck = save.patterns.flatMap((pattern) => (pattern.type === 'drum' ? pattern.notes : []));
    this.drums = [...new Set(struck.flatMap((drum) => drum ?? []))];
  }

  /** The channels, then the drums, then the patterns. */
  tracks(): string[][] {
    const { macros, save, drums } = this;
    const count = CHANNEL_COUNT + drums.length + save.patterns.length;
    if (count > MOST_TRACKS)
      throw new InputError(`This tracker save needs ${count} tracks, but a song can have ${MOST_TRACKS}.`);
    return [
      ...save.channels.map(({ effects, placements }, channel) => {
        const commands = withEffects(effects, save.library, this.calls(placements, channel));
        const loops = save.repeats && commands.length > 0;
        const loop = (loops ? macros.loop?.(channel) : undefined) ?? [];
        return commands.concat(loop, macros.stop);
      }),
      ...drums.map((drum) => [macros.drums[drum], macros.return]),
      ...save.patterns.map((pattern) => [...this.commandsOf(pattern), macros.return]),
    ];
  }

  private calls(placements: readonly Placement[], channel: number): string[] {
    const repeats = (first: Placement, next: Placement): boolean =>
      first.patternId === next.patternId && first.effects.flags === 0 && next.effects.flags === 0;
    return runsOf(placements, repeats).flatMap(([{ patternId, effects }, plays]) => {
      const index = this.save.patterns.findIndex(({ id }) => id === patternId);
      if (index < 0) {
        this.warnings.add(
          `Channel ${channel} plays pattern ${quoted(patternId)}, which the save lacks. It is left out.`,
        );
        return [];
      }
      if (plays > MOST_PLAYS)
        this.warnings.add(
          `Channel ${channel} plays a pattern ${plays} times running, but the count wraps round after ${MOST_PLAYS}.`,
        );
      const call = this.macros.call(CHANNEL_COUNT + this.drums.length + index, plays);
      return withEffects(effects, this.save.library, [call]);
    });
  }

  private commandsOf(pattern: Pattern): string[] {
    if (pattern.type === 'tune') {
      const keys = pattern.notes.map(({ active }) => Math.max(0, active));
      return runsOf(keys, Object.is).flatMap(([key, ticks]) => [String(key), this.wait(ticks, pattern)]);
    }
    const slots = Array.from({ length: pattern.ticks }, (_, tick) => pattern.notes.at(tick) ?? undefined);
    return runsOf(slots, (_, next) => next === undefined).flatMap(([drum, ticks]) => {
      const strike = drum ? [this.macros.call(CHANNEL_COUNT + this.drums.indexOf(drum), 1)] : [];
      const rest = ticks - (drum ? DRUM_TICKS[drum] : 0);
      return rest > 0 ? [...strike, this.wait(rest, pattern)] : strike;
    });
  }

  private wait(ticks: number, { name }: Pattern): string {
    const { longestWait } = this.macros;
    if (ticks > longestWait) {
      this.warnings.add(
        `Pattern ${quoted(name)} has a note or rest of ${ticks} ticks. The tracker exports anything over ${longestWait} as another command, and so it is here. Split it in the tracker.`,
      );
    }
    return this.macros.wait(ticks);
  }
}

/** Classic addresses count from the end of the header, and those of ATMlib2 from its start. */
function headerOf(library: Save['library'], tracks: readonly Uint8Array[]): number[] {
  const entries = Array.from({ length: CHANNEL_COUNT }, (_, channel) => channel);
  const isClassic = library === 'classic';
  const before = isClassic ? [tracks.length] : [SCORE_TYPE.full, tracks.length];
  const after = isClassic ? entries : [CHANNEL_COUNT, ...entries];
  let address = isClassic ? 0 : before.length + 2 * tracks.length + after.length;
  const table = tracks.flatMap(({ length }) => {
    const start = address;
    address += length;
    return [start & 0xff, start >> 8];
  });
  return [...before, ...table, ...after];
}

export function exportSave(save: Save): { bytes: Uint8Array; warnings: string[] } {
  const exporter = new Exporter(save);
  const commands = exporter.tracks();
  const tooLarge = new InputError(
    `This tracker save makes more than the ${LARGEST_SONG} bytes that a song can have.`,
  );
  if (commands.flat().length > LARGEST_SONG) throw tooLarge;
  const tracks = commands.map((track) => compileMacros(track.join()));
  const bytes = concatBytes([headerOf(save.library, tracks), ...tracks]);
  if (bytes.length > LARGEST_SONG) throw tooLarge;
  return { bytes, warnings: [...exporter.warnings] };
}
