import { SBNK_SLOT } from '../bank/sbnk';

/** What follows the stem in the name of a bank's file: ".sbnk", ".swar" for slot 0, ".1.swar" and so on. */
export function slotSuffix(slot: number): string {
  if (slot === SBNK_SLOT) return '.sbnk';
  return slot === 0 ? '.swar' : `.${slot}.swar`;
}

/** The slot that a name such as "field.2.swar" gives its wave archive. */
export function slotInName(name: string): number | undefined {
  const digit = /\.([0-3])\.swar$/i.exec(name)?.[1];
  return digit === undefined ? undefined : Number(digit);
}

/** Goes between the stem and the suffix, where the entries of an SSAR use several banks. */
export const bankInfix = (bankNumber: number): string => `.bank${bankNumber}`;

/** "effects.bank3" as "effects" and ".bank3". */
export function splitBankInfix(base: string): [stem: string, infix: string] {
  const infix = /\.bank\d+$/i.exec(base)?.[0] ?? '';
  return [base.slice(0, base.length - infix.length), infix];
}
