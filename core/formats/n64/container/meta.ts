// What the randomizers say of a song beside its sequence: in a .meta file, or in a file's name.
import { decodeText } from '../../../base/decode-text';
import { baseName } from '../../../base/file-names';
import { DRUM_KIT, EFFECTS } from '../layout/games';
import { OWN_BANK } from '../layout/sounds';

/** A sample's file, and the sound of the bank that plays it: by its address, or by its place. */
export type SampleTie = { readonly fileName: string } & (
  | { readonly address: number }
  | { readonly instrument: number; readonly pitch?: number; readonly range?: number }
);

export interface SongInfo {
  readonly title?: string;
  /** A value of the `bank` setting. */
  readonly bank?: number;
  readonly ties: readonly SampleTie[];
}

/** The member that marks a package of Majora's Mask. */
export const CATEGORIES = 'categories.txt';

const LONGEST_TITLE = 200;
const RANGES = ['LOW', 'NORM', 'HIGH'];

function bankIn(text: string): number | undefined {
  if (text === '-') return OWN_BANK;
  return /^(0x)?[\da-f]{1,2}$/i.test(text) ? parseInt(text, 16) : undefined;
}

function tieIn(line: string): SampleTie | undefined {
  const placed = /^ZSOUND:(INST|DRUM|SFX):(\d+):(\w*):(.+)$/i.exec(line);
  if (placed) {
    const [, kind, number, range, fileName] = placed;
    if (kind.toUpperCase() === 'INST')
      return { fileName, instrument: Number(number), range: RANGES.indexOf(range.toUpperCase()) };
    return {
      fileName,
      instrument: kind.toUpperCase() === 'DRUM' ? DRUM_KIT : EFFECTS,
      pitch: Number(number),
    };
  }
  const addressed = /^ZSOUND:([^:]+):\s*(?:0x)?([\da-f]+)$/i.exec(line);
  return addressed ? { fileName: addressed[1], address: parseInt(addressed[2], 16) } : undefined;
}

export function readMeta(bytes: Uint8Array): SongInfo {
  const lines = decodeText(bytes)
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
  const [title, second = '', third = ''] = lines;
  // Some files swap the bank with the line that says "bgm" or "fanfare".
  const bank = bankIn(/^(bgm|fanfare)$/i.test(second) ? third : second);
  return {
    title: title.replace(/\p{Cc}/gu, ' ').slice(0, LONGEST_TITLE) || undefined,
    bank,
    ties: lines.flatMap((line) => tieIn(line) ?? []),
  };
}

/** A member of a Majora's Mask package has its bank at the end of its name: "3.zseq". */
export function bankInMemberName(name: string): number | undefined {
  const stem = baseName(name);
  return bankIn(stem.slice(stem.lastIndexOf('_') + 1));
}

/** A loose song of Majora's Mask is named "title_bank_categories.zseq", and one out of a package "3.zseq". */
export function infoInFileName(name: string): SongInfo {
  const parts = baseName(name).split('_');
  if (parts.length === 1) return { bank: bankIn(parts[0]), ties: [] };
  const bank =
    parts.length > 2 && /^[\da-f,-]+$/i.test(parts[parts.length - 1])
      ? bankIn(parts[parts.length - 2])
      : undefined;
  return { title: bank === undefined ? undefined : parts.slice(0, -2).join('_'), bank, ties: [] };
}

/** Majora's Mask samples have their address at the end of their name: "flute_1A2B00.zsound". */
export function tiesInNames(names: readonly string[]): SampleTie[] {
  return names.flatMap((fileName) => {
    const address = /_(?:0x)?([\da-f]{1,8})\.zsound$/i.exec(fileName)?.[1];
    return address ? { fileName, address: parseInt(address, 16) } : [];
  });
}
