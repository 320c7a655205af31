import { plural } from '../../base/numbers';
import { DATA } from '../../kit/listing/commands';
import { labelBefore, rowIndexAt } from '../../kit/listing/lookup';
import { InputError } from '../../model/diagnostic';
import { type Label, type Listing, type Row, UNREACHED_LABEL } from '../../model/listing';
import { rowName } from './changes';
import { isHeaderField, stretchOf } from './flow-graph';
import type { Built } from './program';

// A file stores no labels. Each decoding names its places anew, so an edit can pass a name on to another place.

const NAMES_IN_NOTICE = 3;

function isData(listing: Listing, { offset }: Label): boolean {
  return listing.rows.at(rowIndexAt(listing, offset))?.opcode === DATA;
}

/**
 * Finds a listing's label by its name, or failing that in any letter case. A place that nothing reaches any more
 * loses the track from its name, so `Track0_Sub2` also finds a `Sub2` that is data.
 */
export function labelFinder(listing: Listing): (name: string) => Label | undefined {
  const exact = new Map(listing.labels.map((label) => [label.name, label]));
  const folded = new Map(listing.labels.map((label) => [label.name.toLowerCase(), label]));
  return (name) => {
    const lowered = name.toLowerCase();
    const bare = folded.get(lowered.slice(lowered.lastIndexOf('_') + 1));
    return exact.get(name) ?? folded.get(lowered) ?? (bare && isData(listing, bare) ? bare : undefined);
  };
}

/** Where the places that the old labels named have moved to. */
export function movedLabels({ statements, offsets }: Built): Label[] {
  const labels: Label[] = [];
  statements.forEach((each, index) => {
    if (each.type === 'label') labels.push({ name: each.name, offset: offsets[index] });
  });
  return labels;
}

/**
 * Those of the old labels whose names now stand for other places. Header fields and unreached places are left out,
 * since no command can have been copied with their names.
 */
export function reassignedLabels(moved: readonly Label[], after: Listing): Label[] {
  const find = labelFinder(after);
  return moved.filter(({ name, offset }) => {
    if (name.startsWith(UNREACHED_LABEL)) return false;
    const now = find(name)?.offset ?? offset;
    return now !== offset && !isHeaderField(after.rows[rowIndexAt(after, now)]);
  });
}

export function relabellingNotice(reassigned: readonly Label[]): string | undefined {
  if (reassigned.length === 0) return undefined;
  const names = reassigned.slice(0, NAMES_IN_NOTICE).map(({ name }) => name);
  const others = reassigned.length - names.length;
  const subject = names.join(', ') + (others > 0 ? ` and ${plural(others, 'other label')}` : '');
  return reassigned.length === 1
    ? `${subject} now names another place, so a command copied earlier that uses it would lead there.`
    : `${subject} now name other places, so commands copied earlier that use them would lead there.`;
}

/**
 * A deleted row may have been cut, and pasted back it must not lead to other music. References get only the notice:
 * nearly each has labels of its own, so hardly any could be deleted.
 */
export function checkCut(before: Listing, cut: readonly Row[], reassigned: readonly Label[]): void {
  const lost = new Set(reassigned.map(({ name }) => name));
  const isCut = new Set(cut);
  for (const row of cut.filter((each) => !stretchOf(each))) {
    for (const target of row.targets ?? []) {
      if (target === undefined || isCut.has(before.rows[rowIndexAt(before, target)])) continue;
      const name = labelBefore(before, target)?.name;
      if (name === undefined || !lost.has(name)) continue;
      throw new InputError(
        `The ${rowName(row)} leads to ${name}, and without it that name would pass to another place. ` +
          'To move the command, paste a copy first. To be rid of it, retype it as another command.',
      );
    }
  }
}
