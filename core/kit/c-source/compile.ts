import { lastAtMost } from '../../base/lookup';
import type { SourceProblem, SourceSong } from '../../model/archive';
import type { DataObject } from './declarations';
import type { Stretch } from './tokens';

const NOWHERE = [0, 0] as const;

/** An object's bytes, little-endian, and the text that each came from. Padding came from none. */
export function compile({
  cells,
  size,
}: Pick<DataObject, 'cells' | 'size'>): Pick<SourceSong, 'bytes' | 'spans'> {
  const bytes = new Uint8Array(size);
  const spans = new Array<SourceSong['spans'][number]>(size).fill(NOWHERE);
  for (const cell of cells) {
    for (let at = 0; at < cell.size && cell.offset + at < size; at++) {
      bytes[cell.offset + at] = Math.floor(Math.trunc(cell.value) / 256 ** at);
      spans[cell.offset + at] = [cell.start, cell.end];
    }
  }
  return { bytes, spans };
}

/** Puts line numbers on messages about one text. */
export class ProblemWriter {
  private lineEnds: number[] | undefined;

  constructor(private readonly text: string) {}

  problem({ start, end }: Stretch, message: string): SourceProblem {
    this.lineEnds ??= Array.from(this.text.matchAll(/\r\n?|\n/g), ({ index }) => index);
    const line = lastAtMost(this.lineEnds, start - 1, (position) => position) + 2;
    return { span: [start, end], message: `Line ${line}: ${message}` };
  }
}
