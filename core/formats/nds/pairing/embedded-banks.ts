import { sameBytes } from '../../../base/bytes';
import { hexOffset } from '../../../base/numbers';
import type { Find } from '../../../model/archive';
import type { BankFile, NamedFile, Song } from '../../../model/song';
import { SBNK_SLOT } from '../bank/sbnk';
import { scanSoundFiles } from '../container/scan';
import { WAVE_SLOTS } from '../container/sdat-lists';

/** Pairing takes time for every bank and wave archive, and nobody chooses among more. */
const MOST_BANKS = 1000;

/**
 * Which of `others` go with the `index`th of `owners`. A game's own container says nothing that we can read, so
 * this goes by the usual orders: equally many pair off in turn, and else each follows (or precedes) its owner.
 */
function belongingTo(owners: readonly Find[], index: number, others: readonly Find[]): readonly Find[] {
  if (others.length === owners.length) return [others[index]];
  if (others.length <= 1) return others;
  const ownersLead = owners[0].offset < others[0].offset;
  const [from, to] = ownersLead ? [index, index + 1] : [index - 1, index];
  const start = from < 0 ? 0 : owners[from].offset;
  const end = owners.at(to)?.offset ?? Infinity;
  const between = others.filter(({ offset }) => offset >= start && offset < end);
  if (between.length > 0) return between;
  const nearest = others.findLast(({ offset }) => offset < owners[index].offset);
  return [nearest ?? others[0]];
}

/** The SBNKs that lie loose inside a file, each with its likely wave archives; first the likely one for the song. */
export function embeddedBanks(file: NamedFile, song: Song): BankFile[][] {
  const finds = scanSoundFiles(file.bytes);
  const [sequences, banks, waves] = [song.format.id, 'sbnk', 'swar'].map((wanted) =>
    finds.filter(({ format }) => format === wanted),
  );
  const bytesOf = ({ offset, size }: Find): Uint8Array => file.bytes.subarray(offset, offset + size);
  const fileOf = (find: Find): NamedFile => ({
    name: `${file.name} at ${hexOffset(find.offset)}`,
    bytes: bytesOf(find),
  });

  const songIndex = sequences.findIndex((find) => sameBytes(bytesOf(find), song.bytes));
  const likely = songIndex < 0 ? undefined : belongingTo(sequences, songIndex, banks).at(0);
  return [...banks.entries()]
    .sort(([, a], [, b]) => Number(b === likely) - Number(a === likely))
    .slice(0, MOST_BANKS)
    .map(([index, bank]) => [
      { ...fileOf(bank), slot: SBNK_SLOT },
      ...belongingTo(banks, index, waves)
        .slice(0, WAVE_SLOTS)
        .map((wave, slot) => ({ ...fileOf(wave), slot })),
    ]);
}
