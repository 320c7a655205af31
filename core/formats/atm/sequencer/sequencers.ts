import type { Sequencer, TrackState } from '../../../model/engine';
import { ATM2_RATE, atm2TickSamples, CLASSIC_RATE, classicTickSamples } from '../layout/tuning';
import { NO_LOOP } from '../opcodes/atm2';
import { ZERO_TEMPO } from '../opcodes/parts';
import type { Channel } from './channel';
import { LoopFinder } from './loop-finder';
import type { Machine } from './machine';

/** The General MIDI programs that are nearest to the waves, for exports. */
const PROGRAM = { triangle: 79, pulse: 80, sawtooth: 81 } as const;

interface Clock {
  readonly sampleRate: number;
  /** The samples of silence before tick 0. */
  readonly leadIn: number;
  tickSamples(tempo: number): number;
}

abstract class ChannelSequencer implements Sequencer {
  tick = 0;
  ended = false;
  /** Whether the song has restarted in this tick. */
  protected restarted = false;
  private nextTick = -1;
  private tickSamples: number;
  private loopFinder: LoopFinder | undefined;

  /** `programs` is by voice. Noise has none, as it goes to the drum channel. */
  constructor(
    protected readonly machine: Machine,
    protected readonly channels: readonly Channel[],
    private readonly clock: Clock,
    private readonly programs: readonly number[],
  ) {
    this.tickSamples = clock.tickSamples(machine.tempo);
    this.loopFinder = new LoopFinder(channels);
  }

  protected abstract runTick(): void;

  step(): number {
    if (this.ended) return this.tickSamples;
    if (this.nextTick < 0) return this.start();
    this.tick = this.nextTick++;
    this.restarted = false;
    for (const channel of this.channels) channel.beginTick();
    this.runTick();
    this.watchForLoop();
    return this.tickSamples;
  }

  trackStates(): TrackState[] {
    return this.channels.map((channel) => channel.state());
  }

  /** Gives the running tick the length that the tempo says. */
  protected applyTempo(): void {
    const { machine, clock } = this;
    if (machine.tempo === 0) return machine.report('error', machine.tempoCommand, ZERO_TEMPO);
    const samples = clock.tickSamples(machine.tempo);
    if (samples !== this.tickSamples) machine.listener.tempo(samples / clock.sampleRate);
    this.tickSamples = samples;
  }

  protected allStopped(): boolean {
    for (const channel of this.channels) if (!channel.stopped) return false;
    return true;
  }

  /** Ends the song instead if none of these channels can run. */
  protected restart(channels: readonly Channel[]): void {
    if (this.machine.header.shape.entries) for (const channel of channels) channel.restart();
    this.restarted = true;
    if (!this.allStopped()) return;
    this.ended = true;
    for (const channel of this.channels) channel.stop();
  }

  private start(): number {
    const { listener } = this.machine;
    this.nextTick = 0;
    listener.tempo(this.tickSamples / this.clock.sampleRate);
    for (const channel of this.channels) {
      const program = this.programs.at(channel.voice);
      if (program !== undefined) listener.control(channel.track, 'program', program);
      channel.start();
    }
    return this.clock.leadIn;
  }

  private watchForLoop(): void {
    const loop = this.ended ? undefined : this.loopFinder?.observe(this.machine.tempo, this.restarted);
    if (!loop) return;
    this.loopFinder?.channelLoops.forEach((own, track) => {
      if (own) this.machine.listener.trackLoop?.(track, own.endTick - own.startTick);
    });
    this.machine.listener.loop(loop.startTick, loop.endTick);
    this.loopFinder = undefined;
  }
}

export class ClassicSequencer extends ChannelSequencer {
  constructor(machine: Machine, channels: readonly Channel[], sawtooth: boolean) {
    const programs = [PROGRAM.pulse, PROGRAM.pulse, sawtooth ? PROGRAM.sawtooth : PROGRAM.triangle];
    super(
      machine,
      channels,
      { sampleRate: CLASSIC_RATE, leadIn: 1, tickSamples: classicTickSamples },
      programs,
    );
  }

  protected runTick(): void {
    const { channels } = this;
    this.applyTempo();
    for (const channel of channels) {
      channel.runTick();
      if (!this.allStopped()) continue;
      const sum = channels.reduce((total, { restartTrack }) => total + restartTrack, 0);
      this.restart(sum % 256 === 0 ? [] : channels);
      if (this.ended) return;
    }
  }
}

export class Atm2Sequencer extends ChannelSequencer {
  constructor(machine: Machine, channels: readonly Channel[]) {
    const programs = [PROGRAM.pulse, PROGRAM.pulse, PROGRAM.pulse];
    super(machine, channels, { sampleRate: ATM2_RATE, leadIn: 256, tickSamples: atm2TickSamples }, programs);
  }

  /** A restart runs the tick again. The channels' command budgets end a loop that holds no wait. */
  protected runTick(): void {
    do {
      for (const channel of this.channels) channel.runTick();
      if (!this.allStopped()) break;
      this.restart(this.channels.filter(({ restartTrack }) => restartTrack !== NO_LOOP));
    } while (!this.ended);
    this.applyTempo();
  }
}
