import { batch, effect, untracked } from '@preact/signals';
import type { Patch, Zone } from '../../core/model/instruments';
import type { HostAction } from '../../core/protocol/to-host';
import { tickAt } from '../../core/kit/sequencing/time';
import { noteFrom } from '../../core/song/instruments/choosing';
import { patchOfRow } from '../../core/song/instruments/program-rows';
import type { Action } from '../actions/action';
import { tellHost } from '../host';
import { focusOn, showsInstruments } from '../state/layout';
import { position } from '../state/playback';
import { cursorRow } from '../state/selection';
import { shown } from '../state/song';
import { selectedTrack } from '../state/tracks';
import { bank, bankUses, chosenBankId } from './bank';
import { chooseProgram, chosenLine, chosenZone, listsOnlyUsed } from './choice';
import { askOfBank } from './edits';

/** What the selected command picks, if it is a program change. */
export function patchAtCursor(): Patch | undefined {
  const song = shown.value;
  return song?.sound.kind === 'bank' && cursorRow.value
    ? patchOfRow(cursorRow.value, song.performance)
    : undefined;
}

/** The selected track's next note from the playhead, with its patch. */
export function nextNoteOfTrack(): ReturnType<typeof noteFrom> {
  const performance = shown.value?.performance;
  return performance && noteFrom(performance, selectedTrack.value ?? 0, tickAt(performance, position.value));
}

export function showInstruments(patch = patchAtCursor() ?? nextNoteOfTrack()?.[1]): void {
  batch(() => {
    showsInstruments.value = true;
    chosenBankId.value = undefined;
    if (patch) chooseProgram(patch);
  });
  focusOn('programs');
}

export function closeInstruments(): void {
  showsInstruments.value = false;
  focusOn('list');
}

// The view follows the selection to a program change.
effect(() => {
  const patch = showsInstruments.value && cursorRow.value && untracked(patchAtCursor);
  if (patch) untracked(() => chooseProgram(patch));
});

const zone = (): Zone | undefined => chosenLine.value?.ofBank?.zones[chosenZone.value];
const hasBank = (): boolean =>
  shown.value?.sound.kind === 'bank' || (showsInstruments.value && !!bank.value) || !shown.value;

function inHost(action: HostAction, title: string): Action {
  return { title, keys: [], enabled: hasBank, run: () => tellHost({ type: 'action', action }) };
}

export const INSTRUMENTS = {
  show: {
    title: 'Instruments',
    keys: ['5'],
    icon: 'piano',
    enabled: () => shown.value?.format.banks?.instruments !== undefined,
    checked: () => showsInstruments.value,
    run: () => (showsInstruments.value ? closeInstruments() : showInstruments()),
  },
  ofCommand: {
    title: 'Show the instrument',
    keys: [],
    enabled: () => patchAtCursor() !== undefined,
    run: () => showInstruments(),
  },
  ofTrack: {
    title: 'Show the track’s instrument',
    keys: [],
    enabled: () => shown.value?.sound.kind === 'bank',
    run: () => showInstruments(nextNoteOfTrack()?.[1]),
  },
  onlyUsed: {
    title: 'List only the programs that the song plays',
    keys: [],
    icon: 'filter',
    enabled: () => bankUses.value.size > 0,
    checked: () => listsOnlyUsed.value,
    run: () => (listsOnlyUsed.value = !listsOnlyUsed.value),
  },
  addProgram: {
    title: 'Add a WAV file as a new instrument…',
    keys: [],
    icon: 'add',
    enabled: () => bank.value?.editing.samples ?? false,
    run: () => askOfBank({ action: 'addProgram' }),
  },
  replaceSample: {
    title: 'Replace the sample with a WAV file…',
    keys: [],
    enabled: () => (bank.value?.editing.samples ?? false) && zone()?.sample?.source === 'recorded',
    run: () =>
      askOfBank({
        action: 'replaceSample',
        program: chosenLine.value?.program ?? 0,
        key: zone()?.lowestKey ?? 0,
      }),
  },
  exportSample: {
    title: 'Export the sample as WAV…',
    keys: [],
    icon: 'export',
    enabled: () => zone()?.sample !== undefined,
    run() {
      const { bank: bankNumber = 0, program = 0 } = chosenLine.value ?? {};
      askOfBank({ action: 'exportSample', bank: bankNumber, program, zone: chosenZone.value });
    },
  },
  pair: inHost('exportMidiAndSoundFont', 'Export MIDI with its SoundFont…'),
  soundFont: inHost('exportSoundFont', 'Export SoundFont…'),
  samples: inHost('exportSamples', 'Export samples…'),
} satisfies Record<string, Action>;
