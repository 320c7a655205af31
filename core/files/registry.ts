import { atm } from '../formats/atm';
import { leapfrog } from '../formats/leapfrog';
import { n64 } from '../formats/n64';
import { nds } from '../formats/nds';
import { psx } from '../formats/psx';
import { saturn } from '../formats/saturn';
import { formatAmong } from '../kit/formats';
import type { Container, Scanner, SourceReader } from '../model/archive';
import type { Family, Format } from '../model/format';

/** Where two formats fit a file equally well, the earlier wins. */
const FAMILIES: readonly Family[] = [nds, psx, n64, saturn, leapfrog, atm];

export const FORMATS: readonly Format[] = FAMILIES.flatMap((family) => family.formats);
export const CONTAINERS: readonly Container[] = FAMILIES.flatMap((family) => family.containers ?? []);
export const SCANNERS: readonly Scanner[] = FAMILIES.flatMap((family) => family.scanners ?? []);
export const SOURCE_READERS: readonly SourceReader[] = FAMILIES.flatMap(
  (family) => family.sourceReader ?? [],
);

/** The name of the family that has a format or container. Undefined for files of no one family, such as a scan's. */
export function familyOf(id: string): string | undefined {
  const has = ({ formats, containers = [] }: Family): boolean =>
    [...formats, ...containers].some((kind) => kind.id === id);
  return FAMILIES.find(has)?.name;
}

export function formatById(id: string): Format {
  return formatAmong(FORMATS, id);
}
