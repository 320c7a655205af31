import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../../core/model/diagnostic';
import { parseExpression } from '../../../../../core/song/debug/expression';

const NAMES = { two: 2, pan: 'centre', größe: 5 };
const valueOf = (text) => parseExpression(text, (name) => () => NAMES[name])();

describe('an expression', () => {
  it.each([
    ['1 + two * 3', 7],
    ['10 - 3 - 2', 5],
    ['-7 / two', -3],
    ['7.5 / two', 3.75],
    ['(0x1F & ~3) >> 1 | 1', 15],
    ['two == 2 && !(größe < 5) || false', true],
    ['pan == "centre"', true],
    ['two == 3 && 1 / 0', false],
    ['unset < 3 || unset >= 3 || unset == 0', false],
    ['\u00a0two\t; the rest is a comment )\r', 2],
  ])('%s is %s', (text, value) => expect(valueOf(text)).toBe(value));

  it.each([
    ['', 'ends too soon'],
    ['(two', 'ends too soon'],
    ['two = 2', 'Write == to compare'],
    ['two 2', '"2" is out of place'],
    ['pan > 3', 'is text'],
    ['('.repeat(5000), 'at most 1000 characters'],
  ])('is refused: %#', (text, message) => expect(() => valueOf(text)).toThrow(message));

  it('fails only with a message for the user', () => {
    const piece = fc.oneof(
      fc.constantFrom(...'()!-~"=&|<>%;. 01x', 'two', 'pan'),
      fc.string({ maxLength: 2 }),
    );
    const property = fc.property(fc.array(piece), (pieces) => {
      try {
        valueOf(pieces.join(''));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
