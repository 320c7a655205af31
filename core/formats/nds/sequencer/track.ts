import { USE_INSTRUMENT } from '../layout/instruction';
import type { Voice, VoiceOwner } from '../synth/voice';
import { Stack } from './stack';

const NO_COMMAND = -1;
export const CENTRE_PAN = 64;

/** One of a song's 16 tracks, with the driver's defaults. */
export class Track implements VoiceOwner {
  /** It is `idle` from its allocation until it is opened. */
  status: 'absent' | 'idle' | 'running' | 'ended' = 'absent';
  position = 0;
  /** The offset of the command that it ran last. */
  command = NO_COMMAND;
  /** The offset of the command, of any track, that led to its position. */
  cameFrom = 0;
  /** In ticks. If negative, it never runs out. */
  wait = 0;
  awaitsSilence = false;
  readonly stack = new Stack();
  condition = true;
  /** A mask of the variables that decided `condition`. */
  testedVariables = 0;
  /** The tick of the comparison that decided it. */
  testedAt = -1;

  noteWait = true;
  tie = false;
  isMuted = false;
  program = 0;
  priority = 64;
  volume = 127;
  expression = 127;
  panOffset = 0;
  transpose = 0;
  bend = 0;
  bendRange = 2;
  portamento = false;
  portamentoKey = 60;
  portamentoTime = 0;
  sweep = 0;
  modTarget = 0;
  modDepth = 0;
  modRange = 1;
  modSpeed = 16;
  modDelay = 0;
  attack = USE_INSTRUMENT;
  decay = USE_INSTRUMENT;
  sustain = USE_INSTRUMENT;
  release = USE_INSTRUMENT;
  readonly voices: Voice[] = [];

  constructor(readonly index: number) {}

  /** Whether it is running, yet will never execute another command. */
  get isStalled(): boolean {
    return this.wait < 0 || (this.awaitsSilence && this.voices.some((voice) => voice.isEndless));
  }

  get isReady(): boolean {
    return this.wait === 0 && !this.awaitsSilence && this.status === 'running';
  }

  /** Counts a tick against whatever it is waiting for. */
  countDown(): void {
    if (this.awaitsSilence && this.voices.length > 0) return;
    this.awaitsSilence = false;
    if (this.wait > 0) this.wait--;
  }
}
