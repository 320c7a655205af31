import { holdsPieces, joined } from '../../core/base/pieces';
import { applyDelta, deltaBetween } from '../../core/kit/patches/delta';
import type { Rewritten } from '../../core/model/records';
import type { NamedFile } from '../../core/model/song';
import { fingerprintOf, type PartChange } from './backup';

/** What a backup needs to make the `present` parts from those `onDisk`. Where those are not known, it has them whole. */
export async function changesBetween(
  onDisk: readonly NamedFile[],
  present: readonly NamedFile[],
): Promise<PartChange[]> {
  const changes: PartChange[] = [];
  for (const [part, { bytes }] of present.entries()) {
    const old = onDisk.at(part)?.bytes;
    if (old && (old === bytes || holdsPieces(old, [bytes]))) continue;
    const delta = deltaBetween(old ?? new Uint8Array(), bytes);
    changes.push({ part, fingerprint: old && (await fingerprintOf(old)), delta });
  }
  return changes;
}

/** Undefined if the part that a change was made to is no longer there. A save may have given it another place. */
export async function applyChanges(
  onDisk: readonly NamedFile[],
  changes: readonly PartChange[],
): Promise<Rewritten[] | undefined> {
  const fingerprints = await Promise.all(onDisk.map(({ bytes }) => fingerprintOf(bytes)));
  const rewritten: Rewritten[] = [];
  for (const { part: listed, fingerprint, delta } of changes) {
    const isInPlace = fingerprint === undefined || fingerprints.at(listed) === fingerprint;
    const part = isInPlace ? listed : fingerprints.indexOf(fingerprint);
    if (part < 0 || part >= onDisk.length) return undefined;
    rewritten.push({ part, bytes: joined(applyDelta([onDisk[part].bytes], delta)) });
  }
  return rewritten;
}
