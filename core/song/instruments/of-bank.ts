import { InputError } from '../../model/diagnostic';
import type { BankChoice, Format } from '../../model/format';
import type { Instruments } from '../../model/instruments';

/** Why there are no instruments to show or export, if there are none. */
export function lackOfInstruments({ banks, name }: Format, { bank }: BankChoice): string | undefined {
  if (!banks) return `${name} has its sounds built in, and no bank of instruments.`;
  if (!banks.instruments) return `The instruments of ${name} cannot be read.`;
  return bank.length === 0 ? 'This song has no bank. Choose one, or put it beside the song.' : undefined;
}

/** Throws InputError if there are none. */
export function instrumentsOf(format: Format, setUp: BankChoice): Instruments {
  const lack = lackOfInstruments(format, setUp);
  if (lack !== undefined || !format.banks?.instruments) throw new InputError(lack);
  return format.banks.instruments(setUp);
}
