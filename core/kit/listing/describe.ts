import { hex } from '../../base/numbers';
import { type Format } from '../../model/format';
import type { Listing, Row } from '../../model/listing';
import type { Opcode, Operand, ValueContext } from '../../model/opcode';
import type { Song } from '../../model/song';
import { settingsOf } from '../formats';
import { secondsAt } from '../sequencing/time';
import { DATA, operandsOf } from './commands';
import { labelBefore, rowIndexAt } from './lookup';
import { noteSpelling } from './music-terms';
import { isSkipped, withOutcome } from './outcomes';

/** A number as assembly text and the list write it. `keyOffset` is the format's. */
export function valueText(operand: Operand, value: number, keyOffset: number): string {
  if (operand.syntax === undefined || value < 0) return String(value);
  const note = value + (operand.keyOffset ?? keyOffset);
  if (operand.syntax === 'key') return note <= 127 ? noteSpelling(note) : String(value);
  const stored = operand.codec.write(value);
  const characters = String.fromCharCode(...stored);
  if (operand.syntax === 'text' && /^[\w ]+$/.test(characters)) return `"${characters}"`;
  return `0x${hex(value, 2 * stored.length)}`;
}

/** A command in a person's terms. */
export function explain(opcode: Opcode, values: readonly number[], context: ValueContext): string {
  if (opcode.explain) return opcode.explain(values, context);
  const shown = operandsOf(opcode).flatMap((operand, index) => operand.show?.(values[index], context) ?? []);
  return shown.length > 0 ? `${opcode.title}: ${shown.join(', ')}` : opcode.title;
}

/** Puts the rows of one listing into words. Nothing is worked out until it is asked for. */
export class RowDescriber {
  private readonly settings: Record<string, number>;
  private readonly variableNames: ValueContext['variableNames'];

  constructor(
    readonly format: Format,
    readonly song: Pick<Song, 'bytes' | 'settings'>,
    readonly listing: Listing,
  ) {
    this.settings = settingsOf(format, song);
    const named = listing.variables.filter(({ isNamedByUser }) => isNamedByUser);
    this.variableNames = Object.fromEntries(named.map(({ index, name }) => [index, name]));
  }

  contextOf(row: Row): ValueContext {
    const { listing, settings, variableNames } = this;
    const target = row.targets?.at(-1);
    const rowsAhead =
      target === undefined ? undefined : rowIndexAt(listing, target) - rowIndexAt(listing, row.offset);
    const { trace } = listing;
    const secondsOf =
      trace?.tempos.length && row.tick >= 0
        ? (ticks: number): number => secondsAt(trace, row.tick + ticks) - secondsAt(trace, row.tick)
        : undefined;
    return {
      ticksPerQuarter: row.ticksPerQuarter,
      secondsOf,
      settings,
      rowsAhead,
      variableNames,
    };
  }

  /** One text for each value, with labels for places. */
  operandTexts(row: Row): string[] {
    const operands = operandsOf(row.opcode);
    return row.values.map((value, index) => {
      const target = row.targets?.[index];
      const label = target === undefined ? undefined : labelBefore(this.listing, target);
      if (target === undefined || !label) {
        return valueText(operands[row.opcode === DATA ? 0 : index], value, this.format.midi.keyOffset);
      }
      return target === label.offset ? label.name : `${label.name}+${target - label.offset}`;
    });
  }

  /** The mnemonic and operands, as a line of assembly. */
  statement(row: Row): string {
    return `${row.opcode.mnemonic} ${this.operandTexts(row).join(', ')}`.trimEnd();
  }

  meaning(row: Row): string {
    const meaning = explain(row.opcode, row.effectiveValues ?? row.values, this.contextOf(row));
    return withOutcome(row.remark ? `${meaning} (${row.remark})` : meaning, row, this.listing.trace);
  }

  /** Whether the song comes to a conditional command, and never carries it out. */
  isSkipped(row: Row): boolean {
    return isSkipped(this.listing.trace?.commands[row.offset] ?? {});
  }
}
