import { InvalidArgumentError } from 'commander';
import { CONTAINERS, FORMATS } from '../core/files/registry';
import { STAND_IN_SOUNDS } from '../core/kit/standin/catalogue';
import { LIMITS } from '../core/model/limits';

// Parsers of option values. Those of repeatable options also get what was parsed before.

type Parser<Value> = (text: string) => Value;
type Pairs<Value> = Readonly<Record<string, Value>>;

const NUMBER = /^[+-]?(0x[\da-f]+|\d+\.?\d*|\.\d+)$/i;

/** NaN if it is none. */
export function toNumber(text: string): number {
  if (!NUMBER.test(text)) return NaN;
  return text.startsWith('-') ? -Number(text.slice(1)) : Number(text.replace('+', ''));
}

export function numberFrom(min: number, max: number, kind: 'number' | 'whole number'): Parser<number> {
  return (text) => {
    const value = toNumber(text);
    if (value >= min && value <= max && (kind === 'number' || Number.isInteger(value))) return value;
    const range = max === Infinity ? `, at least ${min}` : ` from ${min} to ${max}`;
    throw new InvalidArgumentError(`"${text}" is not a ${kind}${range}.`);
  };
}

export const wholeNumber = (min: number, max = Infinity): Parser<number> =>
  numberFrom(min, max, 'whole number');

export function oneOf(allowed: readonly string[], what: string): Parser<string> {
  return (text) => {
    const found = allowed.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
    if (found !== undefined) return found;
    throw new InvalidArgumentError(`The ${what} are ${allowed.join(', ')}.`);
  };
}

function pairsOf<Value>(
  shape: string,
  parseKey: Parser<string | number>,
  parseValue: Parser<Value>,
): (text: string, earlier?: Pairs<Value>) => Pairs<Value> {
  return (text, earlier) => {
    const parts = text.split('=');
    if (parts.length !== 2) throw new InvalidArgumentError(`Write it as ${shape}.`);
    return { ...earlier, [parseKey(parts[0])]: parseValue(parts[1]) };
  };
}

const trackNumber = wholeNumber(0, LIMITS.tracks - 1);

/** "1,3-5" as a mask. */
export function trackMask(text: string, earlier = 0): number {
  let mask = earlier;
  for (const range of text.split(',')) {
    const ends = range.split('-').map(trackNumber);
    for (let track = Math.min(...ends); track <= Math.max(...ends); track++) mask |= 1 << track;
  }
  return mask >>> 0;
}

function anyNumber(text: string): number {
  const value = toNumber(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError(`"${text}" is not a number.`);
  return value;
}

const idsOf = (things: readonly { id: string }[]): string[] => things.map(({ id }) => id);
const SETTING_KEYS = [...new Set(FORMATS.flatMap(({ settings }) => settings.map(({ key }) => key)))];

export const sequenceFormat = oneOf(idsOf(FORMATS), 'formats');
export const anyFormat = oneOf(idsOf([...FORMATS, ...CONTAINERS]), 'formats');
export const variables = pairsOf('N=V', wholeNumber(0, 255), wholeNumber(-0x8000, 0x7fff));
export const settings = pairsOf('KEY=VALUE', oneOf(SETTING_KEYS, 'settings'), anyNumber);
export const standIns = pairsOf('TRACK=SOUND', trackNumber, oneOf(idsOf(STAND_IN_SOUNDS), 'sounds'));

/** `earlier` is false after --no-bank. */
export function bankPaths(text: string, earlier?: readonly string[] | false): string[] {
  return earlier ? [...earlier, text] : [text];
}
