import { decimal, signed } from '../../../base/numbers';
import { showPan } from '../../../kit/listing/music-terms';
import type { Listener, Sequencer, TrackState } from '../../../model/engine';
import type { Song } from '../../../model/song';
import { CHANNELS, type Game, layerPool, SAMPLE_RATE, updateSeconds } from '../layout/games';
import { MUTE } from '../layout/laws';
import type { Mixer } from '../synth/mixer';
import { Channel } from './channel';
import { LoopFinder } from './loop-finder';
import { Machine } from './machine';
import { Sequence } from './sequence';

/** Each step is one update of the driver. The first is that in which the first tick runs. */
export class N64Sequencer implements Sequencer {
  ended = false;
  /** The number of the driver's last update, counted from 0. */
  update = -1;
  private readonly machine: Machine;
  private readonly channels: Channel[] = [];
  private readonly sequence: Sequence;
  private readonly loopFinder: LoopFinder | undefined;
  private readonly samplesPerUpdate: number;
  private tempoCounter = 0;
  private ticksRun = 0;
  private toldVolume = 1;
  private toldTempo = 0;

  /** Without a mixer it gives only events, and looks for the song's loop. */
  constructor(game: Game, song: Song, listener: Listener, mixer?: Mixer) {
    const machine = (this.machine = new Machine(game, song, listener, mixer));
    const spareLayers = Array.from({ length: layerPool(game) }, () => ({
      lastDelay: 0,
      defaultDelay: 0,
      velocity: 0,
    }));
    for (let track = 0; track < CHANNELS; track++)
      this.channels.push(new Channel(machine, track, this.channels, spareLayers));
    this.loopFinder = mixer ? undefined : new LoopFinder(machine, this.channels);
    this.sequence = new Sequence(machine, this.channels, this.loopFinder);
    this.samplesPerUpdate = SAMPLE_RATE * updateSeconds(game);
  }

  get tick(): number {
    return this.machine.tick;
  }

  step(): number {
    let isTick = this.countUpdate();
    while (this.ticksRun === 0 && !isTick) isTick = this.countUpdate();
    if (!this.ended) this.runUpdate(isTick);
    this.machine.mixer?.update();
    const { update, samplesPerUpdate } = this;
    return Math.floor((update + 1) * samplesPerUpdate) - Math.floor(update * samplesPerUpdate);
  }

  variables(): number[] {
    return [...this.machine.ports];
  }

  trackStates(): TrackState[] {
    return this.channels.filter(({ startedAt }) => startedAt >= 0).map((channel) => this.stateOf(channel));
  }

  scriptState(script: string): TrackState['fields'] {
    if (script === this.sequence.name) return this.sequence.fields();
    const layers = this.channels.flatMap((channel) => channel.layers);
    return layers.find((layer) => layer?.name === script)?.fields() ?? [];
  }

  /** Whether a tick is due. */
  private countUpdate(): boolean {
    const { tempoStep, game } = this.machine;
    this.update++;
    this.tempoCounter = (this.tempoCounter + tempoStep) & 0xffff;
    if (this.tempoCounter < game.tickThreshold) return false;
    this.tempoCounter -= game.tickThreshold;
    return true;
  }

  private runUpdate(isTick: boolean): void {
    const { machine, sequence, channels } = this;
    if (isTick) this.runTick();
    sequence.moveFade();
    if (machine.followsNotes) this.moveNotes(isTick);
    const isHalted = machine.isMuted && (machine.muteFlags & MUTE.halts) !== 0;
    const isSpent = isTick && sequence.isIdle && !channels.some(({ isRunning }) => isRunning);
    if (isHalted || isSpent) sequence.end();
    this.ended = !sequence.isRunning;
  }

  private moveNotes(isTick: boolean): void {
    for (const { isRunning, layers } of this.channels) {
      if (isRunning) for (const layer of layers) layer?.note?.update(isTick);
    }
  }

  private runTick(): void {
    const { machine, sequence } = this;
    machine.tick = this.ticksRun++;
    sequence.runTick();
    const { listener, secondsPerTick } = machine;
    const volume = Math.max(0, machine.volume * machine.volumeScale);
    if (secondsPerTick !== this.toldTempo) listener.tempo((this.toldTempo = secondsPerTick));
    if (volume !== this.toldVolume)
      listener.control(-1, 'mainVolume', Math.round(127 * (this.toldVolume = volume)));
    for (const channel of this.channels) channel.runTick();
    if (sequence.isRunning) this.loopFinder?.endTick(sequence);
  }

  private stateOf(channel: Channel): TrackState {
    const { sounds } = this.machine.orchestra;
    const { track, isRunning, layers, sound, q } = channel;
    const { instrument } = sound;
    const playing = layers.filter((layer) => layer?.isRunning);
    return {
      track,
      running: isRunning,
      command: playing.at(0)?.lastCommand ?? channel.lastCommand,
      fields: [
        [
          'instrument',
          instrument === undefined ? 'none' : sounds.nameOf(instrument).replace(/^Instrument /, ''),
        ],
        ['volume', String(sound.volume)],
        ['pan', showPan(sound.pan)],
        ['expression', String(sound.expression)],
        ['transpose', signed(sound.transposition)],
        ['bend', signed(sound.bend)],
        ['vibrato', decimal(sound.vibratoDepth.to)],
        ['reverb', String(sound.reverb)],
        ['layers', String(playing.length)],
        ['Q', String(q)],
      ],
    };
  }
}
