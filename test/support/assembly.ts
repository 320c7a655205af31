import { expect } from 'vitest';
import { hexBytes, hexOffset } from '../../core/base/numbers';
import { formatById } from '../../core/files/registry';
import { condensedText } from '../../core/song/assembly/disassemble';
import { assemble } from './songs';

/** The bytes of some assembly text. Throws on errors, citing their lines. */
export function assembleText(text, options) {
  const { bytes, problems } = assemble(text, options);
  if (bytes) return bytes;
  const lines = text.split('\n');
  const errors = problems.filter(({ severity }) => severity === 'error').slice(0, 10);
  throw new Error(errors.map(({ line, message }) => `${line + 1}: ${lines[line]}: ${message}`).join('\n'));
}

/** The file's text gives identical bytes without falling back to the raw form. Returns the text. */
export function expectRoundTrip(formatId, bytes) {
  const text = condensedText(formatById(formatId), bytes);
  const assembled = assembleText(text);
  let at = 0;
  while (at < bytes.length && assembled[at] === bytes[at]) at++;
  const from = (file) => `${file.length} bytes; at ${hexOffset(at)}: ${hexBytes(file.subarray(at, at + 16))}`;
  expect(from(assembled)).toBe(from(bytes));
  return text;
}
