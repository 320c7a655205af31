import { noteName, showSemitones } from '../../../kit/listing/music-terms';
import type { TickRange } from '../../../kit/sequencing/track-loops';
import type { Controller, Listener, TrackState } from '../../../model/engine';
import type { Patch } from '../../../model/instruments';
import { LIMITS } from '../../../model/limits';
import type { Command } from '../../../model/listing';
import { commandAt, cutMessage, undefinedMessage } from '../decode/track-reader';
import { BANK, builtInName, generalMidiSound } from '../layout/programs';
import { bendSemitones } from '../layout/settings';
import * as op from '../opcodes';

/** What the tracks of a song share. */
export interface TrackSetup {
  readonly bytes: Uint8Array;
  /** Only the Leapster's built-in instruments are known. */
  readonly isLeapster: boolean;
  readonly hasRoms: boolean;
  readonly bendRange: number;
  readonly listener: Listener;
  /** Hears notes and controllers too. A note's handle there is its track. */
  readonly synth?: Listener;
}

interface OpenLoop {
  readonly body: number;
  readonly startTick: number;
  /** Infinity for an endless loop. */
  playsLeft: number;
  /** By play of an endless loop, for the first two: the volume and instrument of its first note. */
  readonly openings: string[];
  plays: number;
}

/** One voice, with its own position and loops. */
export class Track {
  running = true;
  /** When its next command is due; once it has stopped, when that was. */
  dueTick = 0;
  /** The ticks that it repeats for ever, once they are known. */
  endlessLoop: TickRange | undefined;
  private lastCommand = -1;
  private volume = op.DEFAULT_VOLUME;
  private patch: Patch = { bank: BANK.builtIn, program: 0 };
  private bend = 0;
  private note: { readonly handle: number; readonly key: number } | undefined;
  private pitched: boolean | undefined;
  private reserved = false;
  private readonly loops: OpenLoop[] = [];
  private readonly bytes: Uint8Array;
  private readonly listener: Listener;

  constructor(
    private readonly setup: TrackSetup,
    readonly index: number,
    private position: number,
  ) {
    this.bytes = setup.bytes;
    this.listener = setup.listener;
  }

  /** Runs commands until one waits. */
  run(tick: number): void {
    for (let count = 0; this.running && this.dueTick === tick; count++) {
      const command = commandAt(this.bytes, this.position);
      if (!command) {
        this.fail(Math.min(this.position, this.bytes.length - 1), cutMessage(this.index));
      } else if (count === LIMITS.commandsPerTick) {
        this.fail(this.position, `The track is stopped after ${count} commands without a wait.`);
      } else {
        this.lastCommand = command.offset;
        this.position += command.size;
        this.listener.command(this.index, command.offset);
        this.execute(command);
      }
    }
  }

  state(): TrackState {
    const loops = this.loops.map(({ playsLeft }) =>
      playsLeft === Infinity ? 'for ever' : `${playsLeft} left`,
    );
    const voice = [
      ...(this.pitched === undefined ? [] : [this.pitched ? 'pitched' : 'unpitched']),
      ...(this.reserved ? ['reserved'] : []),
    ];
    const { bank, program } = this.patch;
    const name = bank === BANK.cartridge ? 'cartridge' : this.setup.isLeapster && builtInName(program);
    return {
      track: this.index,
      running: this.running,
      command: this.lastCommand,
      fields: [
        ['program', name ? `${program} (${name})` : String(program)],
        ['volume', String(this.volume)],
        ['note', this.note ? noteName(this.note.key) : 'none'],
        ['bend', showSemitones(this.bend)],
        ['loops', loops.join(', ') || 'none'],
        ['voice', voice.join(', ') || 'any'],
      ],
    };
  }

  private execute(command: Command): void {
    const { opcode, values, offset } = command;
    const [first, second] = values;
    switch (opcode) {
      case op.NOTE:
        this.startNote(first);
        this.dueTick += second;
        break;
      case op.REST:
        this.endNote();
        this.dueTick += first;
        break;
      case op.BEND:
        this.setBend(bendSemitones(first, this.setup.bendRange));
        this.dueTick += second;
        break;
      case op.VOLUME:
        this.volume = first;
        break;
      case op.CUE:
        this.listener.unexpressed('cues for the game');
        break;
      case op.LOOP:
        this.openLoop(first === op.FOR_EVER ? Infinity : first);
        break;
      case op.LOOP_END:
      case op.ODD_LOOP_END:
        this.closeLoop(offset);
        break;
      case op.PITCHED:
      case op.UNPITCHED:
        this.pitched = opcode === op.PITCHED;
        this.listener.unexpressed('hints for sharing out voices');
        break;
      case op.RESERVE:
      case op.RELEASE:
        this.reserved = opcode === op.RESERVE;
        this.listener.unexpressed('hints for sharing out voices');
        break;
      default: {
        const patch = op.patchPickedBy(command);
        if (patch) this.setInstrument(patch);
        else if (op.endsTrack(opcode)) this.stop();
        else this.fail(offset, undefinedMessage(first));
      }
    }
  }

  private startNote(key: number): void {
    this.endNote();
    if (this.bend !== 0) this.setBend(0);
    const { index, volume, patch } = this;
    const { isLeapster, hasRoms, synth } = this.setup;
    const traits = isLeapster ? { sound: generalMidiSound(patch, key, hasRoms) } : undefined;
    this.note = { handle: this.listener.noteOn(index, key, volume, traits), key };
    synth?.noteOn(index, key, volume, traits);
    const loop = this.loops.findLast(({ playsLeft }) => playsLeft === Infinity);
    if (loop && loop.plays < 2) loop.openings[loop.plays] ??= `${volume} ${patch.bank} ${patch.program}`;
  }

  private endNote(): void {
    if (!this.note) return;
    this.listener.noteOff(this.note.handle);
    this.setup.synth?.noteOff(this.index);
    this.note = undefined;
  }

  private setBend(semitones: number): void {
    this.bend = semitones;
    this.control('bend', semitones);
  }

  private setInstrument(patch: Patch): void {
    if (patch.bank !== this.patch.bank) this.control('bank', patch.bank);
    this.control('program', patch.program);
    this.patch = patch;
  }

  private control(controller: Controller, value: number): void {
    this.listener.control(this.index, controller, value);
    this.setup.synth?.control(this.index, controller, value);
  }

  private openLoop(playsLeft: number): void {
    if (this.loops.length === op.DEEPEST_LOOP) {
      this.fail(this.lastCommand, `The track is stopped: more than ${op.DEEPEST_LOOP} loops are open.`);
    } else {
      this.loops.push({ body: this.position, startTick: this.dueTick, playsLeft, openings: [], plays: 0 });
      this.listener.outcome?.({ type: 'loop', plays: playsLeft });
    }
  }

  private closeLoop(offset: number): void {
    const loop = this.loops.at(-1);
    if (!loop) return;
    if (loop.playsLeft === Infinity && loop.startTick === this.dueTick) {
      this.fail(offset, 'This endless loop never waits, so the track is stopped.');
      return;
    }
    if (--loop.playsLeft > 0) this.position = loop.body;
    else this.loops.pop();
    this.listener.outcome?.({ type: loop.playsLeft > 0 ? 'repeat' : 'leave' });
    if (++loop.plays === 2 && loop.playsLeft === Infinity) {
      // The first play can inherit a volume or an instrument that later ones do not. Then it is an introduction.
      const length = (this.dueTick - loop.startTick) / 2;
      const startTick = loop.startTick + (loop.openings[0] === loop.openings[1] ? 0 : length);
      this.endlessLoop = { startTick, endTick: startTick + length };
      this.listener.trackLoop?.(this.index, length);
    }
  }

  private stop(): void {
    this.endNote();
    this.running = false;
  }

  private fail(offset: number, message: string): void {
    this.listener.problem({ severity: 'error', offset, size: 1, message }, this.index);
    this.stop();
  }
}
