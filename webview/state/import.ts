import { batch, computed, signal } from '@preact/signals';
import * as v from 'valibot';
import type { ImportView, PartView } from '../../core/protocol/import-view';
import { secondsAt } from '../../core/kit/sequencing/time';
import type { Choices, PartChoice } from '../../core/song/import/choices';
import { choiceFor, partKey } from '../../core/song/import/part-choice';
import { tellHost } from '../host';
import { audition } from './playback';
import { saved } from './saved';
import { shown } from './song';

/** Seconds of a part that are played to judge an instrument by. */
const PHRASE = 1.5;

/** A part, or its notes of one program or key in the source. */
export interface Place {
  readonly part: number;
  readonly by?: 'programs' | 'keys';
  readonly from?: number;
}

export const importView = signal<ImportView | undefined>(undefined);
/** Ahead of the view's while the host is at work. */
export const choices = signal<Choices>({});
export const showsParts = saved('showsParts', v.boolean(), true);

const serial = signal(0);
export const isImporting = computed(() => serial.value > (importView.value?.serial ?? 0));
let awaited: Place | undefined;

export function receiveImport(view: ImportView): void {
  batch(() => {
    importView.value = view;
    if (view.serial < serial.value) return;
    serial.value = view.serial;
    choices.value = view.choices;
  });
}

/** Leaves out what is undefined or empty, so that the file holds only what the user has decided. */
function pruned<Fields extends object>(fields: Fields): Fields {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && value !== null && Object.keys(value).length === 0);
  const entries = Object.entries(fields).map(([key, value]: [string, unknown]) => [
    key,
    typeof value === 'object' && value !== null ? pruned(value) : value,
  ]);
  return Object.fromEntries(entries.filter(([, value]) => !isEmpty(value))) as Fields;
}

/** `heard` is played once the change has been made, unless the song is playing. */
export function choose(change: Choices, heard?: Place): void {
  choices.value = pruned({ ...choices.value, ...change });
  awaited = heard;
  tellHost({ type: 'importChoices', choices: choices.value, serial: ++serial.value });
}

export function choosePart(part: PartView, change: PartChoice, heard?: Place): void {
  const choice = { ...choiceFor(choices.value, part), ...change };
  choose({ parts: { ...choices.value.parts, [partKey(part)]: choice } }, heard);
}

/** Plays the first phrase of a place, or of a drum its first stroke. */
export function hear({ part: number, by = 'programs', from }: Place): void {
  const part = importView.value?.parts.find((each) => each.number === number);
  const use = part?.[by].find((each) => from === undefined || each.from === from);
  if (!part || !use || !shown.value) return;
  const { performance } = shown.value;
  const note = performance.notes.find(({ tick, track }) => tick >= use.tick && part.tracks.includes(track));
  if (!note) return;
  const start = secondsAt(performance, note.tick);
  audition(note.track, { start, end: by === 'keys' ? secondsAt(performance, note.endTick) : start + PHRASE });
}

/** Call once the worklet has the song. */
export function hearChange(): void {
  if (!awaited || isImporting.value) return;
  hear(awaited);
  awaited = undefined;
}
