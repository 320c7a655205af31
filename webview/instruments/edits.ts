import { signal } from '@preact/signals';
import { patchNumber } from '../../core/kit/instruments/lookup';
import type { BankEditResult, BankRequest } from '../../core/protocol/banks';
import { tellHost } from '../host';
import { notify } from '../state/notice';
import { chooseProgram, chosenLine, hearChoice } from './choice';

/** How many edits the host has yet to answer. */
export const unanswered = signal(0);

export function askOfBank(request: BankRequest): void {
  if (request.action === 'setZone') unanswered.value++;
  tellHost({ type: 'bankRequest', request });
}

export function receiveBankEditResult({ refusal, notice, program }: BankEditResult): void {
  unanswered.value = Math.max(0, unanswered.value - 1);
  if (refusal !== undefined) return notify('error', refusal);
  if (notice) notify('info', notice);
  if (program !== undefined && program !== (chosenLine.value && patchNumber(chosenLine.value)))
    chooseProgram({ bank: 0, program });
  hearChoice();
}
