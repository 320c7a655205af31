import { InputError } from '../core/model/diagnostic';
import type { RecordField } from '../core/model/records';
import { UsageError } from './errors';
import { toNumber } from './values';

/** A key may be cut short, as long as only one starts so. */
function fieldNamed(fields: readonly RecordField[], name: string): RecordField {
  const starting = fields.filter(({ key }) => key.toLowerCase().startsWith(name.toLowerCase()));
  const field = starting.length === 1 ? starting[0] : starting.find(({ key }) => key.length === name.length);
  if (field) return field;
  throw new UsageError(`A record has no ${name}. Its keys are ${fields.map(({ key }) => key).join(', ')}.`);
}

function valueOf({ key, max, choices }: RecordField, text: string): number {
  const value =
    choices?.find(({ name }) => name.toLowerCase() === text.toLowerCase())?.value ?? toNumber(text);
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  if (choices && Number.isNaN(value)) throw new InputError(`The archive has no ${key} "${text}".`);
  throw new UsageError(`${key} must be a whole number from 0 to ${max}, not "${text}".`);
}

/** What `--set KEY=VALUE` says of a song's record. */
export function recordValues(
  fields: readonly RecordField[],
  pairs: readonly string[],
): Record<string, number> {
  if (fields.length === 0) throw new InputError('This song is a file by itself, and has no record.');
  return Object.fromEntries(
    pairs.map((pair) => {
      const parts = /^([^=]+)=(.*)$/.exec(pair);
      if (!parts) throw new UsageError('Write --set as KEY=VALUE.');
      const field = fieldNamed(fields, parts[1]);
      return [field.key, valueOf(field, parts[2])];
    }),
  );
}
