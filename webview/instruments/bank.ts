// The whole bank, which the host sends only while something on the page needs it.
import { batch, computed, effect, signal } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';
import type { BankMaker } from '../../core/model/bank-maker';
import type { BankChoice, Format } from '../../core/model/format';
import type { Instruments } from '../../core/model/instruments';
import type { BankMessage, PostedBank } from '../../core/protocol/banks';
import { instrumentsOf } from '../../core/song/instruments/of-bank';
import { type ProgramUse, programUses } from '../../core/kit/instruments/usage';
import { loadedFormat, loadFamily } from '../formats';
import { tellHost } from '../host';
import { savedSongId, shown } from '../state/song';

export interface Bank extends Pick<PostedBank, 'name' | 'songId' | 'editing'> {
  readonly format: Format;
  readonly setUp: BankChoice;
  readonly instruments: Instruments;
  readonly maker?: BankMaker;
}

export const bank = signal<Bank | undefined>(undefined);
/** Why there is none. Empty until the host has answered. */
export const lackOfBank = signal('');
export const bankChoices = signal<BankMessage['choices']>([]);
/** The file is a bank and has no song. */
export const bankStandsAlone = signal(false);
/** One of the file's banks; absent for the song's. */
export const chosenBankId = signal<string | undefined>(undefined);

export const songsBank = computed(() =>
  shown.value && bank.value?.songId === shown.value.songId ? bank.value : undefined,
);

const usesOfSong = computed(() => shown.value && programUses(shown.value.performance));
/** What the song plays of the bank, by `patchNumber`. Nothing, if it has another. */
export const bankUses = computed(
  (): ReadonlyMap<number, ProgramUse> => (songsBank.value && usesOfSong.value) ?? new Map(),
);

const users = signal(0);
let hasAsked = false;

effect(() => {
  const [isWanted, bankId] = [users.value > 0, chosenBankId.value];
  hasAsked ||= isWanted;
  if (hasAsked) tellHost({ type: 'watchBank', isWanted, bankId });
});

savedSongId.subscribe(() => (chosenBankId.value = undefined));

/** Keeps the bank up to date for as long as a component is on the page. */
export function useBank(): void {
  useLayoutEffect(() => {
    users.value++;
    return () => {
      users.value--;
    };
  }, []);
}

/** Turns from any other bank of the file to the song's. */
export function useSongsBank(): Bank | undefined {
  useBank();
  useLayoutEffect(() => void (chosenBankId.value = undefined), []);
  return songsBank.value;
}

async function bankFrom(posted: PostedBank): Promise<Bank> {
  await loadFamily(posted.family);
  const { name, songId, editing, settings } = posted;
  const format = loadedFormat(posted.format);
  const files = posted.files.map((file) => ({
    ...file,
    bytes:
      file.bytes ?? bank.value?.setUp.bank.find(({ slot }) => slot === file.slot)?.bytes ?? new Uint8Array(),
  }));
  const setUp = { bank: files, settings };
  const maker = await format.banks?.maker?.();
  return { name, songId, editing, format, setUp, maker, instruments: instrumentsOf(format, setUp) };
}

export async function receiveBank(message: BankMessage): Promise<void> {
  const next = typeof message.bank === 'string' ? undefined : await bankFrom(message.bank);
  batch(() => {
    bank.value = next;
    lackOfBank.value = typeof message.bank === 'string' ? message.bank : '';
    bankChoices.value = message.choices;
    bankStandsAlone.value = message.standsAlone;
  });
}
