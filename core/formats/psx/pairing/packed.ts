import { sameBytes } from '../../../base/bytes';
import { hexOffset } from '../../../base/numbers';
import type { Find } from '../../../model/archive';
import type { NamedFile, Song } from '../../../model/song';
import { findBanks, findSequences } from '../container/scan';

interface Piece extends NamedFile {
  readonly offset: number;
}

/** Copies of the banks and sequences inside a file, so that the file itself need not be kept. */
export interface Pack {
  readonly name: string;
  readonly banks: readonly Piece[];
  readonly sequences: readonly Piece[];
}

export function unpack({ name, bytes }: NamedFile): Pack {
  const pieceOf = ({ offset, size }: Find): Piece => ({
    name: `${name} at ${hexOffset(offset)}`,
    offset,
    bytes: new Uint8Array(bytes.subarray(offset, offset + size)),
  });
  const banks = findBanks(bytes).map(pieceOf);
  return { name, banks, sequences: banks.length > 1 ? findSequences(bytes).map(pieceOf) : [] };
}

/** A pack's banks, those nearest to the song first if it is there too. */
export function banksNear(song: Song, { banks, sequences }: Pack): NamedFile[] {
  const start = sequences.find(({ bytes }) => sameBytes(bytes, song.bytes))?.offset;
  const gapTo = ({ offset, bytes }: Piece): number =>
    start === undefined ? 0 : Math.max(offset - start - song.bytes.length, start - offset - bytes.length);
  return banks.toSorted((a, b) => gapTo(a) - gapTo(b)).map(({ name, bytes }) => ({ name, bytes }));
}
