import { remembered } from '../base/cache';
import { DATA } from '../kit/listing/commands';
import { RowDescriber } from '../kit/listing/describe';
import { rowIndexAt } from '../kit/listing/lookup';
import type { SourceSong } from '../model/archive';
import { type Documentation, documentByte, documentOpcode } from '../song/reading/documentation';
import { SOURCE_READERS } from './registry';

export interface SourceHover {
  readonly span: readonly [start: number, end: number];
  readonly documentation: Documentation;
}

const LONGEST_NAME = 64;

const describerOf = remembered(({ format, bytes }: SourceSong): RowDescriber => {
  return new RowDescriber(format, { bytes, settings: {} }, format.decode(bytes, 0));
});

/** The byte with the narrowest span that holds the position, and of those the first. */
function byteAt(songs: readonly SourceSong[], position: number): [SourceSong, number] | undefined {
  let found: [SourceSong, number] | undefined;
  let narrowest = Infinity;
  for (const song of songs) {
    song.spans.forEach(([start, end], offset) => {
      if (position < start || position >= end || end - start >= narrowest) return;
      narrowest = end - start;
      found = [song, offset];
    });
  }
  return found;
}

function macroHover(text: string, position: number): SourceHover | undefined {
  const before = /\w*$/.exec(text.slice(Math.max(0, position - LONGEST_NAME), position))?.[0] ?? '';
  const start = position - before.length;
  const name = /^\w*/.exec(text.slice(start, position + LONGEST_NAME))?.[0] ?? '';
  const opcode = SOURCE_READERS.flatMap((reader) => reader.opcodeOfMacro?.(name) ?? []).at(0);
  return opcode && { span: [start, start + name.length], documentation: documentOpcode(opcode) };
}

/**
 * What to say about a position in source code: what its byte does in its song, or else, for a macro that no
 * song plays, what that stands for.
 */
export function hoverAt(
  text: string,
  songs: readonly SourceSong[],
  position: number,
): SourceHover | undefined {
  const found = byteAt(songs, position);
  if (!found) return macroHover(text, position);
  const [song, offset] = found;
  const describer = describerOf(song);
  const row = describer.listing.rows[rowIndexAt(describer.listing, offset)];
  const unreached = row.opcode === DATA ? macroHover(text, position) : undefined;
  return unreached ?? { span: song.spans[offset], documentation: documentByte(describer, row, offset) };
}
