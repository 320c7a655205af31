import type { ListingBuilder } from '../../../kit/listing/listing-builder';
import { UNREACHED_LABEL } from '../../../model/listing';
import type { UnreachedRun } from './unreached';

/** A place that some command points to. */
export interface Reference {
  readonly target: number;
  readonly role: 'track' | 'subroutine' | 'loop' | 'branch';
  /** The track that is opened, or else the one that runs the command. */
  readonly track: number;
  readonly entryName?: string;
}

function ownerOf({ entryName, track }: Reference): string {
  if (entryName === undefined) return `Track${track}`;
  return track === 0 ? entryName : `${entryName}_Track${track}`;
}

/**
 * Subroutines are numbered through the whole file, those that nothing calls included, so that adding or removing
 * a call passes no name on to another.
 */
function nameSubroutines(
  builder: ListingBuilder,
  calls: readonly Reference[],
  uncalled: readonly UnreachedRun[],
): void {
  const stems = new Map(uncalled.map(({ offset }) => [offset, 'Sub']));
  for (const call of calls) if (!stems.has(call.target)) stems.set(call.target, `${ownerOf(call)}_Sub`);
  [...stems]
    .sort(([a], [b]) => a - b)
    .forEach(([offset, stem], index) => builder.label(offset, `${stem}${index + 1}`));
}

/** A place with several roles is named for the first of track, subroutine, loop and branch. */
export function namePlaces(
  builder: ListingBuilder,
  references: readonly Reference[],
  runs: readonly UnreachedRun[],
): void {
  const inRole = (wanted: Reference['role']): Reference[] =>
    references.filter(({ role }) => role === wanted).sort((a, b) => a.target - b.target);
  for (const each of inRole('track')) builder.label(each.target, ownerOf(each));
  nameSubroutines(
    builder,
    inRole('subroutine'),
    runs.filter(({ isSubroutine }) => isSubroutine),
  );
  for (const each of inRole('loop')) builder.label(each.target, `${ownerOf(each)}_Loop`);
  for (const each of inRole('branch')) builder.numberedLabel(each.target, `${ownerOf(each)}_Branch`);
  for (const { offset } of runs) builder.numberedLabel(offset, UNREACHED_LABEL);
}
