import { quoted } from '../../../base/quoted';
import { compile, ProblemWriter } from '../../../kit/c-source/compile';
import { orFault } from '../../../kit/c-source/cursor';
import { type DataObject, readDataObjects } from '../../../kit/c-source/declarations';
import { markedFormat } from '../../../kit/c-source/format-mark';
import type { Cell } from '../../../kit/c-source/initialiser';
import { preprocess } from '../../../kit/c-source/preprocess';
import { macrosOf, SourceFault } from '../../../kit/c-source/tokens';
import type { SourceProblem, SourceReader, SourceSong } from '../../../model/archive';
import { FIT } from '../../../model/format';
import { LIMITS } from '../../../model/limits';
import type { Opcode } from '../../../model/opcode';
import { LARGEST_SONG } from '../decode/detect';
import { ATM2 } from '../opcodes/atm2';
import { LATER_SONG } from '../opcodes/classic';
import { bestFit, cluesOf, formatOf } from './clues';
import type { AtmFormats } from './formats';
import { mayHoldSong, SONG_DEFINITION } from './glance';
import { compileMacros, library, roleOfMacro } from './library';

/** Arrays can claim any size, so the bytes that no initialiser fills have one allowance for a whole file. */
const MOST_PADDING = 4 * LARGEST_SONG;

/** Macros that compile to another command when their argument is out of range, and the first value they give. */
const RANGED_MACROS = [
  { name: 'ATM_DELAY', first: 0xa0, most: 64 },
  { name: 'ATM_CMD_M_DELAY_TICKS', first: 0x40, most: 32 },
];

/** A song whose elements were declared too wide, as it was meant: one byte for each. */
function narrowed({ cells, size }: DataObject): Pick<DataObject, 'cells' | 'size'> | undefined {
  const width = cells.at(0)?.size ?? 1;
  if (width === 1 || cells.some((cell) => cell.size !== width)) return undefined;
  return {
    size: size / width,
    cells: cells.map((cell) => ({ ...cell, size: 1, offset: cell.offset / width })),
  };
}

/** Arrays in different functions or namespaces may share a name. The second becomes `name.2`. */
function withUniqueNames(songs: readonly SourceSong[]): SourceSong[] {
  const counts = new Map<string, number>();
  return songs.map((song) => {
    const count = (counts.get(song.name) ?? 0) + 1;
    counts.set(song.name, count);
    return count === 1 ? song : { ...song, name: `${song.name}.${count}` };
  });
}

class SongFinder {
  private readonly writer: ProblemWriter;
  private readonly definesSong: boolean;
  private paddingLeft: number = MOST_PADDING;

  constructor(
    private readonly formats: AtmFormats,
    private readonly text: string,
  ) {
    this.writer = new ProblemWriter(text);
    this.definesSong = SONG_DEFINITION.test(text);
  }

  find(): SourceSong[] {
    const tokens = orFault(() => preprocess(this.text, library()));
    if (tokens instanceof SourceFault) return [this.unreadable('songs', tokens.place.start, tokens)];
    return withUniqueNames(readDataObjects(tokens).flatMap((object) => this.songOf(object) ?? []));
  }

  private songOf(object: DataObject): SourceSong | undefined {
    const clues = cluesOf(object);
    if (clues.isLonePattern) return undefined;
    const mark = markedFormat(this.text, object.name.start);
    const marked = Object.values(this.formats).find(({ id }) => id === mark);
    const isDeclared =
      marked !== undefined || clues.roles.size > 0 || (this.definesSong && clues.macros.has('Song'));
    const narrow = narrowed(object);
    const { cells, size } = narrow ?? object;
    const { name } = object;

    const fault = object.fault ?? this.sizeFault(object, size);
    if (fault) {
      const soFar = compile({ cells, size: Math.min(cells.length, LARGEST_SONG) });
      const isSong = isDeclared || bestFit(this.formats, soFar.bytes).fit > FIT.none;
      return isSong ? this.unreadable(name.text, name.start, fault) : undefined;
    }

    this.paddingLeft -= Math.max(0, size - cells.length);
    const { bytes, spans } = compile({ cells, size });
    const detection = bestFit(this.formats, bytes);
    if (!isDeclared && detection.fit < (narrow ? FIT.sound : FIT.plausible)) return undefined;
    const format = marked ?? formatOf(this.formats, clues, detection, bytes);
    const warnings = cells.flatMap((cell) => this.cellWarning(cell) ?? []).slice(0, LIMITS.diagnostics);
    if (narrow) {
      const message = `${quoted(name.text)} is read with a byte for each element, but its type is wider, so an Arduboy would misread it. Declare it as uint8_t.`;
      warnings.unshift(this.writer.problem(name, message));
    }
    return { name: name.text, namePosition: name.start, format, bytes, spans, warnings };
  }

  private sizeFault({ name, cells }: DataObject, size: number): SourceFault | undefined {
    if (size > LARGEST_SONG) {
      return new SourceFault(`It has ${size} bytes, but a song can have at most ${LARGEST_SONG}.`, name);
    }
    if (size - cells.length <= this.paddingLeft) return undefined;
    return new SourceFault(`The file's arrays are padded past the limit of ${MOST_PADDING} bytes.`, name);
  }

  private cellWarning(cell: Cell): SourceProblem | undefined {
    const macros = macrosOf([cell.firstToken]);
    const ranged = RANGED_MACROS.find(({ name }) => macros.has(name));
    const ticks = ranged ? cell.value - ranged.first + 1 : 0;
    if (ranged && (ticks < 1 || ticks > ranged.most)) {
      const message = `${ranged.name} takes 1 to ${ranged.most} ticks. With ${ticks} it compiles to another command.`;
      return this.writer.problem(cell, message);
    }
    if (cell.size > 1 || (cell.value >= -128 && cell.value <= 255)) return undefined;
    return this.writer.problem(
      cell,
      `${cell.value} does not fit in a byte, so only its low 8 bits are kept.`,
    );
  }

  private unreadable(name: string, namePosition: number, { place, message }: SourceFault): SourceSong {
    const fault = this.writer.problem(place, message);
    return { name, namePosition, format: this.formats.released, bytes: new Uint8Array(), spans: [], fault };
  }
}

/** Compiles the macro by itself, with 1 for every argument, and looks up the result. */
function opcodeOfMacro(name: string): Opcode | undefined {
  const role = roleOfMacro(name);
  if (role === undefined) return undefined;
  if (role === 'score type') return ATM2.fields.type;
  const args = library()
    .get(name)
    ?.parameters?.map(() => 1);
  const bytes = compileMacros(args ? `${name}(${args.join()})` : name);
  return bytes.length > 0 ? (role === 'atm2' ? ATM2 : LATER_SONG).opcodeAt(bytes, 0) : undefined;
}

export const sourceReaderFor = (formats: AtmFormats): SourceReader => ({
  read: (text) => (mayHoldSong(text) ? new SongFinder(formats, text).find() : []),
  opcodeOfMacro,
});
