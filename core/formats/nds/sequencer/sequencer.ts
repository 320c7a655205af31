import { GameWrites } from '../../../kit/sequencing/game-writes';
import { hasTrack, type Listener, type Sequencer, type TrackState } from '../../../model/engine';
import type { Steering } from '../../../model/song';
import type { GameWrite } from '../../../model/trace';
import type { Survey } from '../decode/survey';
import type { Code } from '../layout/file-layout';
import { ALLOCATION_SIZE, allocationAt, TRACK_COUNT } from '../layout/instruction';
import { SAMPLES_PER_FRAME, secondsPerTick, TEMPO_PER_TICK } from '../layout/timing';
import type { VoicePool } from '../synth/voice-pool';
import { Interpreter, type Machine } from './interpreter';
import { LoopFinder } from './loop-finder';
import { NotePlayer, type Sound } from './note-player';
import { Track } from './track';
import { stateOf } from './track-state';
import { Variables } from './variables';

/** An hour at 700 BPM. Bounds a search through a song whose tempo is far higher, and whose tracks only wait. */
const MOST_TICKS = 2_000_000;

export interface SequencerOptions {
  readonly code: Code;
  readonly steering: Steering;
  readonly writes?: readonly GameWrite[];
  readonly sound: Sound;
  /** Absent if the loop is not to be looked for. */
  readonly loopSearch?: Pick<Survey, 'readVariables'>;
}

/** The DS sound driver's sequence player. A step is one of its frames. */
export class NdsSequencer implements Sequencer {
  tick = 0;
  frame = 0;
  ended = false;
  private readonly machine: Machine;
  private readonly interpreter: Interpreter;
  private readonly pool: VoicePool | undefined;
  /** The tracks that the song has allocated. */
  private readonly tracks: readonly Track[];
  private tempoCounter = TEMPO_PER_TICK;
  private nextTick = 0;

  constructor({ code, steering, writes, sound, loopSearch }: SequencerOptions, listener: Listener) {
    const tracks = Array.from({ length: TRACK_COUNT }, (_, index) => new Track(index));
    const variables = new Variables(steering, this, listener);
    const gameWrites = new GameWrites(writes, (index, value) => variables.set(index, value));
    const notes = new NotePlayer(sound, tracks, listener, this);
    const loopFinder =
      loopSearch && new LoopFinder(tracks, variables, loopSearch.readVariables, listener, this);
    this.machine = { code, tracks, variables, gameWrites, notes, listener, loopFinder };
    this.interpreter = new Interpreter(this.machine);
    this.pool = sound.pool;
    const mask = code.start === undefined ? 0 : (allocationAt(code.bytes, code.start) ?? 1);
    this.tracks = tracks.filter(({ index }) => hasTrack(mask, index));
  }

  step(): number {
    const { pool, frame } = this;
    if (frame === 0) this.begin();
    pool?.handOver();
    if (!this.ended) this.runDueTicks();
    if (pool) {
      for (const track of this.tracks) this.machine.notes.updateVoices(track);
      pool.update();
    }
    this.frame++;
    return Math.ceil(SAMPLES_PER_FRAME * (frame + 1)) - Math.ceil(SAMPLES_PER_FRAME * frame);
  }

  trackStates(): TrackState[] {
    return this.tracks.map(stateOf);
  }

  variables(): number[] {
    return [...this.machine.variables.values];
  }

  private begin(): void {
    const { code, gameWrites, listener } = this.machine;
    listener.tempo(secondsPerTick(this.interpreter.tempo));
    if (code.start === undefined || code.start >= code.bytes.length) return;
    for (const track of this.tracks) track.status = 'idle';
    const [first] = this.tracks;
    first.status = 'running';
    first.position = first.cameFrom = code.start;
    if (allocationAt(code.bytes, code.start) === undefined) return;
    gameWrites.beforeCommand(0);
    listener.command(first.index, code.start);
    first.position += ALLOCATION_SIZE;
  }

  private runDueTicks(): void {
    const { interpreter } = this;
    if (this.tempoCounter >= TEMPO_PER_TICK) interpreter.renewAllowances();
    for (; this.tempoCounter >= TEMPO_PER_TICK; this.tempoCounter -= TEMPO_PER_TICK) {
      if (this.runTick()) continue;
      for (const track of this.tracks) interpreter.end(track);
      this.machine.loopFinder?.afterEnd();
      this.ended = true;
      return;
    }
    this.tempoCounter = (this.tempoCounter + interpreter.tempo) & 0xffff;
    if (interpreter.tempo > 0) return;
    this.warnOfTempo('Tempo 0 stops the song here for good.');
    this.ended = true;
  }

  /** False if the song is over. */
  private runTick(): boolean {
    const { notes, gameWrites, loopFinder } = this.machine;
    this.tick = this.nextTick++;
    let isPlaying = false;
    for (const track of this.tracks) {
      if (!isRunning(track)) continue;
      notes.tick(track);
      track.countDown();
      if (track.isReady) {
        const commands = this.interpreter.run(track);
        loopFinder?.afterTurn(track, commands);
      }
      isPlaying ||= isRunning(track);
    }
    if (!isPlaying || !loopFinder) return isPlaying;
    if (!gameWrites.arePending) loopFinder.afterTick();
    if (this.tick < MOST_TICKS) return true;
    this.warnOfTempo(`The song is cut at the limit of ${MOST_TICKS} ticks.`);
    return false;
  }

  private warnOfTempo(message: string): void {
    const offset = this.interpreter.tempoCommand;
    this.machine.listener.problem({ severity: 'warning', offset, size: 1, message });
  }
}

function isRunning({ status }: Track): boolean {
  return status === 'running';
}
