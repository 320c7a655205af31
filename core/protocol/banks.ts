// What passes between host and page about a whole bank. A song's own message has only the samples that it plays.
import * as v from 'valibot';
import type { BankEntry } from '../model/instruments';
import type { BankFile } from '../model/song';

/** What can be changed in a bank. */
export interface BankEditing {
  readonly zones: boolean;
  readonly samples: boolean;
  /** Why something cannot be, in a format whose banks can be written. */
  readonly reason?: string;
  /** It is a file of its own, which can be changed once it is opened. */
  readonly isElsewhere?: boolean;
}

export interface PostedBank {
  readonly name: string;
  readonly family: string;
  readonly format: string;
  readonly settings: Readonly<Record<string, number>>;
  /** One without bytes has those that the previous bank had in its slot. */
  readonly files: readonly (Omit<BankFile, 'bytes'> & Partial<Pick<BankFile, 'bytes'>>)[];
  /** The song that plays it, if that is the one on the page. */
  readonly songId?: string;
  readonly editing: BankEditing;
}

export interface BankMessage {
  readonly type: 'bank';
  /** Or else why there is none. */
  readonly bank: PostedBank | string;
  /** The banks that the file holds. */
  readonly choices: readonly Pick<BankEntry, 'id' | 'name'>[];
  /** The file has nothing else to show. */
  readonly standsAlone: boolean;
}

/** After the `bank` message of an accepted edit, with the program that it concerns. */
export interface BankEditResult {
  readonly type: 'bankEditResult';
  readonly refusal?: string;
  readonly notice?: string;
  readonly program?: number;
}

const index = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const zone = { program: index, key: index };

/** Each is about the bank that was last sent. The host asks the user for any file that one needs. */
export const bankRequestSchema = v.variant('action', [
  v.strictObject({ action: v.literal('setZone'), ...zone, values: v.record(v.string(), v.number()) }),
  v.strictObject({ action: v.literal('replaceSample'), ...zone }),
  v.strictObject({ action: v.literal('addProgram') }),
  v.strictObject({ action: v.literal('exportSample'), bank: index, program: index, zone: index }),
  v.strictObject({ action: v.literal('openFile') }),
]);
export type BankRequest = v.InferOutput<typeof bankRequestSchema>;
