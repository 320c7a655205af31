import { remembered } from '../../base/cache';
import { programFor } from '../../kit/instruments/lookup';
import { operandsOf } from '../../kit/listing/commands';
import type { Patch, Program } from '../../model/instruments';
import type { Row } from '../../model/listing';
import type { Opcode } from '../../model/opcode';
import type { Performance } from '../../model/performance';
import type { Song } from '../../model/song';
import { programSummary } from './words';

/** What the consoles' own documents call it. */
const PROGRAM_NAMES = ['program', 'voice', 'instrument'];

/** The index of the operand by which a command picks a program, or -1. */
export function programOperand(opcode: Opcode): number {
  return opcode.kind === 'instrument'
    ? operandsOf(opcode).findIndex(({ name }) => PROGRAM_NAMES.includes(name))
    : -1;
}

/** By the offset of each command that changes a program: what it chose last. */
const choicesOf = remembered(({ controls }: Performance) => {
  const banks = new Map<number, number>();
  const choices = new Map<number, Patch>();
  for (const { track, controller, value, command } of controls) {
    if (controller === 'bank') banks.set(track, value);
    if (controller === 'program') choices.set(command, { bank: banks.get(track) ?? 0, program: value });
  }
  return choices;
});

/** What a program change picks. One that never runs is taken to pick from the first bank. */
export function patchOfRow({ opcode, offset, values }: Row, performance: Performance): Patch | undefined {
  const operand = programOperand(opcode);
  if (operand < 0) return undefined;
  return choicesOf(performance).get(offset) ?? { bank: 0, program: values[operand] };
}

/** Has each program change among some rows say what it picks. They are replaced in the array, and not changed. */
export function remarkOnPrograms(rows: Row[], song: Song, performance: Performance): void {
  const { format } = song;
  const instruments = song.bank.length > 0 ? format.banks?.instruments?.(song) : undefined;
  if (!instruments) return;
  const summaryOf = remembered((program: Program) => programSummary(program, format.midi.keyOffset));
  rows.forEach((row, index) => {
    const patch = patchOfRow(row, performance);
    if (!patch) return;
    const program = programFor(instruments, patch);
    const summary = program ? summaryOf(program) : 'not in the bank';
    const own = row.remark === program?.name ? undefined : row.remark;
    rows[index] = { ...row, remark: own ? `${own}; ${summary}` : summary };
  });
}
