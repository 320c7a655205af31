import { splitAtFirstDot } from '../../../base/file-names';
import { hex, hexOffset } from '../../../base/numbers';
import { joinNested, type Nested } from '../../../kit/containers/nested';
import type { Archive, Container, Folder, SongEntry } from '../../../model/archive';
import { type Diagnostic, InputError } from '../../../model/diagnostic';
import { FIT, type Fit, type Format } from '../../../model/format';
import { LIMITS } from '../../../model/limits';
import { type BankFile, looseSong, type NamedFile } from '../../../model/song';
import { MOST_BYTES_SEARCHED, sequenceSize } from '../decode/detect';
import { isLeapsterDump, leapsterRomIn } from '../layout/leapster-rom';
import { readHeader } from '../layout/structure';
import { leapPadSequences, leapsterSequences, type Listed } from './indexes';

const KIND = { id: 'leapfrog-rom', name: 'LeapFrog ROM' };

/** The ROMs that a Leapster dump's songs play on: itself, and a BIOS beside it. */
export type BankOfDump = (dump: NamedFile, folder: Folder) => Promise<BankFile[]>;

/** Only an index that leads to a whole sequence tells a LeapPad ROM. */
function detect(bytes: Uint8Array): Fit {
  if (isLeapsterDump(bytes)) return FIT.magic;
  const first = leapPadSequences(bytes).slice(0, LIMITS.tracks);
  return first.some(({ start }) => sequenceSize(bytes.subarray(start)) !== undefined) ? FIT.sound : FIT.none;
}

/** In order of offset. No length is stored, so a damaged sequence reaches to the next, and its listing shows the damage. */
export function sequencesIn(
  rom: Uint8Array,
  listed: readonly Listed[],
): { start: number; bytes: Uint8Array }[] {
  const starts = [...new Set(listed.map(({ start }) => start))].sort((a, b) => a - b);
  return starts.map((start, index) => {
    const room = rom.subarray(start, starts.at(index + 1));
    return { start, bytes: room.subarray(0, sequenceSize(room) ?? MOST_BYTES_SEARCHED) };
  });
}

/** The entries that lead to a Leapster sequence, and a warning for each of the others. */
function checked(rom: Uint8Array, listed: readonly Listed[]): { listed: Listed[]; faults: Diagnostic[] } {
  const isSequence = ({ start }: Listed): boolean =>
    start >= 0 && readHeader(rom.subarray(start, start + 2)).kind === 'leapster';
  const faults = listed
    .filter((each) => !isSequence(each))
    .map(({ entry, start }): Diagnostic => {
      const where =
        start >= 0 && start < rom.length ? `at ${hexOffset(start)}, where there is none` : 'outside the ROM';
      return { severity: 'warning', offset: entry, size: 4, message: `The index lists a song ${where}.` };
    });
  return { listed: listed.filter(isSequence), faults };
}

async function open(format: Format, bankOf: BankOfDump, dump: NamedFile, folder: Folder): Promise<Archive> {
  const leapster = isLeapsterDump(dump.bytes) ? leapsterRomIn(dump.bytes) : undefined;
  const rom = leapster?.bytes ?? dump.bytes;
  const { listed, faults } = leapster
    ? checked(rom, leapsterSequences(leapster))
    : { listed: leapPadSequences(rom), faults: [] };
  if (listed.length === 0)
    throw new InputError(faults.at(0)?.message ?? 'This LeapFrog ROM lists no sequence.');
  const bank = leapster ? await bankOf(dump, folder) : [];
  const isAsStored = rom === dump.bytes;
  if (!isAsStored) {
    const message =
      "This dump has bytes that are no part of the ROM. Offsets and names count only the ROM's.";
    faults.push({ severity: 'info', offset: 0, size: 0, message });
  }
  const parts = sequencesIn(rom, listed).map(({ start, bytes }): Nested => {
    const label = `${splitAtFirstDot(dump.name)[0]}_${hex(start, 8)}`;
    const song: SongEntry = {
      id: '0',
      name: label,
      bankName: '',
      member: 'file',
      fileOffset: isAsStored ? 0 : undefined,
      load: () => ({ ...looseSong(format, bytes), bank }),
    };
    return {
      archive: { format: format.id, formatName: format.name, songs: [song], defaultSong: 0, diagnostics: [] },
      offset: start,
      label,
      file: { name: label + format.dialect.extension, read: () => bytes },
    };
  });
  return {
    ...joinNested(parts, faults),
    format: KIND.id,
    formatName: leapster ? 'Leapster ROM' : 'LeapPad ROM',
  };
}

export const romContainer = (format: Format, bankOf: BankOfDump): Container => ({
  ...KIND,
  detect,
  open: (bytes, folder, name = 'ROM') => open(format, bankOf, { name, bytes }, folder),
});
