import { toS16, toS8 } from '../../../base/bytes';
import { clamp } from '../../../base/numbers';
import type { Listener } from '../../../model/engine';
import { OP, USE_INSTRUMENT } from '../layout/instruction';
import { MOD_TARGET } from '../synth/voice';
import { CENTRE_PAN, type Track } from './track';

/** Settings that only store their operand, by opcode. */
const BYTE_SETTINGS = new Map<number, ByteSetting>([
  [OP.volume, 'volume'],
  [OP.expression, 'expression'],
  [OP.bendRange, 'bendRange'],
  [OP.priority, 'priority'],
  [OP.portamentoTime, 'portamentoTime'],
  [OP.modDepth, 'modDepth'],
  [OP.modSpeed, 'modSpeed'],
  [OP.modType, 'modTarget'],
  [OP.modRange, 'modRange'],
  [OP.attack, 'attack'],
  [OP.decay, 'decay'],
  [OP.sustain, 'sustain'],
  [OP.release, 'release'],
]);
type ByteSetting =
  | ('volume' | 'expression' | 'bendRange' | 'priority' | 'portamentoTime')
  | ('modDepth' | 'modSpeed' | 'modTarget' | 'modRange')
  | ('attack' | 'decay' | 'sustain' | 'release');

/** Runs a command that changes nothing but one of the track's settings. Undefined opcodes change none. */
export function applySetting(track: Track, opcode: number, value: number): void {
  switch (opcode) {
    case OP.program:
      if (value <= 0xffff) track.program = value & 0xffff;
      break;
    case OP.pan:
      track.panOffset = toS8(value - CENTRE_PAN);
      break;
    case OP.transpose:
      track.transpose = toS8(value);
      break;
    case OP.bend:
      track.bend = toS8(value);
      break;
    case OP.noteWait:
      track.noteWait = (value & 1) === 1;
      break;
    case OP.portamento:
      track.portamento = (value & 1) === 1;
      break;
    case OP.portamentoKey:
      track.portamentoKey = (value + track.transpose) & 0xff;
      track.portamento = true;
      break;
    case OP.modDelay:
      track.modDelay = value & 0xffff;
      break;
    case OP.sweep:
      track.sweep = toS16(value);
      break;
    default: {
      const setting = BYTE_SETTINGS.get(opcode);
      if (setting) track[setting] = value & 0xff;
    }
  }
}

export function bendSemitones({ bend, bendRange }: Track): number {
  return (bend * bendRange) / 128;
}

export function panOf({ panOffset }: Track): number {
  return clamp(CENTRE_PAN + panOffset, 0, 127);
}

/** Tells a listener of tracks' settings, in the terms that all formats share. */
export class SettingEvents {
  /** Masks of tracks. */
  private toldVolume = 0;
  private toldBank = 0;

  constructor(private readonly listener: Listener) {}

  /** Other players start tracks quieter than the driver does, so they must be told even of the default. */
  beforeNote(track: Track): void {
    if (((this.toldVolume >> track.index) & 1) === 0) this.tell(track, OP.volume);
  }

  tell(track: Track, opcode: number): void {
    const { listener } = this;
    const { index } = track;
    switch (opcode) {
      case OP.program:
        if (track.program > 127) this.toldBank |= 1 << index;
        if ((this.toldBank >> index) & 1) listener.control(index, 'bank', track.program >> 7);
        listener.control(index, 'program', track.program & 127);
        break;
      case OP.volume:
        this.toldVolume |= 1 << index;
        listener.control(index, 'volume', Math.min(127, track.volume));
        break;
      case OP.expression:
        listener.control(index, 'expression', Math.min(127, track.expression));
        break;
      case OP.pan:
        listener.control(index, 'pan', panOf(track));
        break;
      case OP.bendRange:
        listener.control(index, 'bendRange', track.bendRange);
        if (track.bend !== 0) this.tell(track, OP.bend);
        break;
      case OP.bend:
        listener.control(index, 'bend', bendSemitones(track));
        break;
      default:
        if (opcode === OP.modDepth || (opcode === OP.modType && track.modDepth > 0))
          this.tellModulation(track);
        else this.tellUnexpressed(track, opcode);
    }
  }

  private tellModulation({ index, modDepth, modTarget }: Track): void {
    const isVibrato = modTarget === MOD_TARGET.pitch;
    this.listener.control(index, 'modulation', isVibrato ? Math.min(127, modDepth) : 0);
    if (modDepth > 0 && modTarget === MOD_TARGET.volume) this.listener.unexpressed('tremolo');
    if (modDepth > 0 && modTarget === MOD_TARGET.pan) this.listener.unexpressed('auto-pan');
  }

  private tellUnexpressed({ attack, decay, sustain, release }: Track, opcode: number): void {
    if (opcode === OP.modSpeed || opcode === OP.modRange || opcode === OP.modDelay) {
      this.listener.unexpressed('the speed, range and delay of modulation');
    } else if (
      opcode >= OP.attack &&
      opcode <= OP.release &&
      Math.min(attack, decay, sustain, release) < USE_INSTRUMENT
    ) {
      this.listener.unexpressed("changes to instruments' envelopes");
    }
  }
}
