import type { ToHost } from '../../core/protocol/to-host';
import { tellHost } from '../host';
import { cursorRow } from '../state/selection';
import { shown } from '../state/song';
import { selectedTrack } from '../state/tracks';
import type { Action } from './action';

type Subjects = Extract<ToHost, { type: 'name' }>['subjects'];

const SONG: Subjects = [{ kind: 'song', index: 0 }];

/** Given several, the host asks which. */
export function askForName(subjects: Subjects): void {
  if (subjects.length > 0) tellHost({ type: 'name', subjects });
}

const track = (): Subjects =>
  selectedTrack.value === undefined ? [] : [{ kind: 'track', index: selectedTrack.value }];

/** The cursor's row, and where it leads. */
function places(): Subjects {
  const row = cursorRow.value;
  const offsets = row ? [...(row.opcode.kind === 'header' ? [] : [row.offset]), ...(row.targets ?? [])] : [];
  const starts = new Set(shown.value?.listing.labels.map(({ offset }) => offset));
  return [...new Set(offsets)].flatMap((index) =>
    index !== undefined && (index === row?.offset || starts.has(index)) ? { kind: 'label', index } : [],
  );
}

function everything(): Subjects {
  const variables = shown.value?.listing.variables ?? [];
  return [
    ...places(),
    ...variables.map(({ index }) => ({ kind: 'variable' as const, index })),
    ...track(),
    ...SONG,
  ];
}

const naming = (title: string, keys: string[], subjects: () => Subjects): Action => ({
  title,
  keys,
  enabled: () => shown.value !== undefined,
  run: () => askForName(subjects()),
});

export const NAMING = {
  any: naming('Name a place, variable, track or song…', ['Shift+F2'], everything),
  place: { ...naming('Name this place…', [], places), enabled: () => places().length > 0 },
  track: naming('Name the track…', [], track),
  song: naming('Give it a title of your own…', [], () => SONG),
} satisfies Record<string, Action>;
