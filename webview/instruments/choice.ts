// What is chosen in the Instruments view: a program, one of its keys, and one of the zones on that key.
import { batch, computed, signal } from '@preact/signals';
import * as v from 'valibot';
import { patchNumber } from '../../core/kit/instruments/lookup';
import type { Patch, Zone } from '../../core/model/instruments';
import { MIDDLE_C, nearestKey } from '../../core/song/instruments/choosing';
import { saved } from '../state/saved';
import { bank, bankUses } from './bank';
import { pressKey, previewKey } from './hearing';
import { bankLines, indexOfPatch, type ProgramLine } from './program-list';

const wantedPatch = saved<Patch | undefined>(
  'instrument',
  v.optional(v.object({ bank: v.number(), program: v.number() })),
  undefined,
);
const wantedKey = signal<number | undefined>(undefined);
const wantedZone = signal(0);

export const listsOnlyUsed = saved('listsOnlyUsed', v.boolean(), false);

export const listedLines = computed(() =>
  listsOnlyUsed.value && bankUses.value.size > 0
    ? bankLines.value.filter(({ tracks }) => tracks.length > 0)
    : bankLines.value,
);

/** Until one is chosen, the first that the song plays. */
export const chosenLine = computed((): ProgramLine | undefined => {
  const lines = listedLines.value;
  const index = indexOfPatch(lines, wantedPatch.value);
  return index >= 0 ? lines[index] : (lines.find(({ tracks }) => tracks.length > 0) ?? lines.at(0));
});

/** By key: the offset of the first command to play it on the chosen program. */
export const playedKeys = computed(
  (): ReadonlyMap<number, number> =>
    (chosenLine.value && bankUses.value.get(patchNumber(chosenLine.value))?.keys) ?? new Map(),
);

/** Until one is chosen, the first that the song plays, or else one near middle C. */
export const chosenKey = computed((): number => {
  const usual = [...playedKeys.value.keys()].at(0) ?? MIDDLE_C - (bank.value?.format.midi.keyOffset ?? 0);
  const program = chosenLine.value?.ofBank;
  return wantedKey.value ?? (program ? nearestKey(program, usual) : usual);
});

export const covers = ({ lowestKey, highestKey }: Zone, key: number): boolean =>
  key >= lowestKey && key <= highestKey;

/** An index among the program's zones, or -1 on a key that has none. */
export const chosenZone = computed((): number => {
  const zones = chosenLine.value?.ofBank?.zones ?? [];
  const wanted = zones.at(wantedZone.value);
  const isOnKey = (zone: Zone): boolean => covers(zone, chosenKey.value);
  return wanted && isOnKey(wanted) ? wantedZone.value : zones.findIndex(isOnKey);
});

export function chooseProgram({ bank: bankNumber, program }: Patch): void {
  batch(() => {
    wantedPatch.value = { bank: bankNumber, program };
    wantedKey.value = undefined;
    wantedZone.value = 0;
    if (indexOfPatch(listedLines.value, wantedPatch.value) < 0) listsOnlyUsed.value = false;
  });
}

export function chooseKey(key: number, zone = wantedZone.value): void {
  batch(() => {
    wantedKey.value = key;
    wantedZone.value = zone;
  });
}

/** The chosen key, at a velocity that reaches the chosen zone. */
function chosenNote(): { patch: Patch; key: number; velocity?: number } {
  const { bank: bankNumber = 0, program = 0, ofBank } = chosenLine.value ?? {};
  const velocities = ofBank?.zones[chosenZone.value]?.velocities;
  return {
    patch: { bank: bankNumber, program },
    key: chosenKey.value,
    ...(velocities && { velocity: velocities[1] }),
  };
}

export function hearChoice(): void {
  previewKey('bank', chosenNote());
}

/** Chooses a key and sounds it until the function that it returns is called. */
export function holdKey(key: number): () => void {
  chooseKey(key);
  return pressKey('bank', chosenNote());
}
