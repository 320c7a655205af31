import { expect } from 'vitest';
import { buildVab } from '../../../../../examples/build/psx-bank';
import { renderNative } from '../../../../support/render';
import { songOf } from './songs';

export const RATE = 44100;
/** 393.75 Hz at key 60. */
export const SINE = {
  values: Array.from({ length: 112 }, (_, at) => 0.5 * Math.sin((2 * Math.PI * at) / 112)),
  loopStart: 0,
  baseKey: 60,
};
/** A constant half of full scale, so that the output is the gain. */
export const FLAT = { values: Array(28).fill(0.5), loopStart: 0, baseKey: 60 };
/** The interpolation's weights add up to 255/256. */
export const FLAT_LEVEL = (0.5 * 255) / 256;

export function songWith(text, tones, program = {}, bankVolume = 127) {
  const bytes = buildVab([{ number: 0, tones, ...program }], bankVolume);
  return songOf(`${text}|wait 960|end`, {
    bank: [{ name: 'test.vab', slot: 0, bytes }],
    settings: { volume: 127 },
  });
}

export function gainsAt(song, seconds) {
  const { left, right } = renderNative(song, seconds * RATE);
  return [left.at(-1) / FLAT_LEVEL, right.at(-1) / FLAT_LEVEL];
}

export const closeTo = (...values) => values.map((value) => expect.closeTo(value, 3));
