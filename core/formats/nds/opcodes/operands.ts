import { U8 } from '../../../kit/listing/codecs';
import { showGain, showSeconds } from '../../../kit/listing/music-terms';
import type { Command } from '../../../model/listing';
import type { Operand, ValueContext } from '../../../model/opcode';
import { FIRST_GLOBAL_VARIABLE, VARIABLE_COUNT } from '../layout/instruction';
import { FRAMES_PER_SECOND } from '../layout/timing';

export function variableName(index: number, context?: ValueContext): string {
  const given = context?.variableNames?.[index];
  if (given !== undefined) return given;
  return `${index >= FIRST_GLOBAL_VARIABLE && index < VARIABLE_COUNT ? 'global ' : ''}variable ${index}`;
}

export function variableOperand(doc: string, name = 'variable'): Operand {
  return {
    name,
    codec: U8,
    range: [0, VARIABLE_COUNT - 1],
    doc: `${doc} 0-15 belong to the song, and 16-31 are shared by all songs.`,
    show: variableName,
  };
}

/** Volumes and velocities are squared on their way to the mixer. */
export function showLevel(value: number): string {
  return value >= 127 ? 'full' : showGain((Math.max(0, value) / 127) ** 2);
}

export function levelOperand(name: string): Operand {
  const doc = '127 is full level. The amplitude follows its square, so 64 is about -12 dB.';
  return { name, codec: U8, range: [0, 127], doc, show: showLevel };
}

/** Says what is wrong with the first operand that makes no sense, if there is one. */
export function operandOutOfRange({ opcode, values }: Command): string | undefined {
  let index = 0;
  for (const part of opcode.layout) {
    if (typeof part === 'number') continue;
    const value = values[index++];
    if (part.range && (value < part.range[0] || value > part.range[1])) {
      return `The ${part.name} is ${value}, but should be ${part.range[0]} to ${part.range[1]}.`;
    }
  }
  return undefined;
}

/** A number of driver frames as a time. */
export function showFrames(frames: number): string {
  return showSeconds(frames / FRAMES_PER_SECOND, 1);
}
