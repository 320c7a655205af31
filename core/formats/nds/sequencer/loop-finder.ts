import { jointLoop, type TickRange } from '../../../kit/sequencing/track-loops';
import type { Listener } from '../../../model/engine';
import type { Instruction } from '../layout/instruction';
import { FRAMES_PER_SECOND, TICKS_PER_QUARTER } from '../layout/timing';
import { GameWaits } from './game-waits';
import type { Track } from './track';
import { TrackHistory } from './track-history';
import type { Clock, Variables } from './variables';

/** A song that gets nowhere new for this long, in time, ticks or commands, is taken to have shown all that it has. */
const PATIENCE = { frames: 300 * FRAMES_PER_SECOND, ticks: 150_000, commands: 200_000 };
/** A loop that starts no note is repeated to at least two bars, so that what is held can be heard. */
const SHORTEST_IDLE_LOOP = 8 * TICKS_PER_QUARTER;
/** A note of more than 64 bars is meant to be held for ever, and the loop does not wait for its end. */
const LONGEST_AWAITED_NOTE = 256 * TICKS_PER_QUARTER;
/** Bounds the memory that states take. */
const MOST_STATES = 100_000;

/**
 * Finds where a song repeats, by the first of these that holds:
 * 1. Every track is back in a state that it has been in, and no variable has changed meanwhile.
 * 2. All tracks and variables together are back in a state, with no random number drawn meanwhile.
 * 3. Nothing new has run for a long time, as when a counter or chance keeps the state from ever repeating.
 */
export class LoopFinder {
  private readonly gameWaits: GameWaits;
  private readonly histories: readonly TrackHistory[];
  private readonly states = new Map<string, { tick: number; draws: number }>();
  /** The numbers of the variables that can affect the song. */
  private readonly relevant: readonly number[];
  private isFound = false;
  private hasRunThisTick = false;
  private lastNewFrame = 0;
  private lastNewTick = 0;
  private commandsSinceNew = 0;

  constructor(
    tracks: readonly Track[],
    private readonly variables: Variables,
    readVariables: number,
    private readonly listener: Listener,
    private readonly clock: Clock,
  ) {
    this.histories = tracks.map((track) => new TrackHistory(track));
    this.relevant = [...variables.values.keys()].filter((index) => (readVariables >>> index) & 1);
    this.gameWaits = new GameWaits(variables, clock);
  }

  noteSound({ index }: Track, length: number): void {
    const history = this.histories[index];
    history.lastNoteTick = this.clock.tick;
    const awaited = length > 0 && length <= LONGEST_AWAITED_NOTE ? length : 1;
    history.quietTick = Math.max(history.quietTick, this.clock.tick + awaited);
  }

  noteCondition(track: Track, instruction: Instruction): void {
    if (this.isFound) return;
    if (track.testedAt !== this.clock.tick) this.histories[track.index].carriesCondition = true;
    this.gameWaits.noteCondition(track, instruction);
  }

  noteOpening(track: Track, opener: Track): void {
    this.histories[track.index].opening = { tick: this.clock.tick, by: this.histories[opener.index] };
  }

  afterTurn(track: Track, commands: number): void {
    if (this.isFound) return;
    const history = this.histories[track.index];
    history.lastTurnTick = this.clock.tick;
    this.hasRunThisTick = true;
    this.commandsSinceNew += commands;
    if (track.status !== 'running' || !history.visit(this.clock.tick, this.variables.draws)) return;
    this.lastNewFrame = this.clock.frame;
    this.lastNewTick = this.clock.tick;
    this.commandsSinceNew = 0;
  }

  afterTick(): void {
    if (this.isFound) return;
    const loop = this.loopOfTracks() ?? this.loopOfMachine() ?? this.loopByPatience();
    this.hasRunThisTick = false;
    if (loop) this.announce(loop);
  }

  /** A song that ends without a note may have been expecting a variable too. */
  afterEnd(): void {
    if (this.histories.some(({ lastNoteTick }) => lastNoteTick >= 0)) return;
    for (const diagnostic of this.gameWaits.since(-1, () => true)) this.listener.problem(diagnostic);
  }

  private loopOfTracks(): TickRange | undefined {
    for (const history of this.histories) if (!history.loop && isLive(history)) return undefined;
    const misled = this.histories.filter(isLive).find(hasLoopFromBeforeOpening);
    if (misled) {
      misled.loop = undefined;
      return undefined;
    }
    const loops = this.histories.filter(isLive).flatMap(({ loop }) => loop ?? []);
    if (loops.length === 0) return { startTick: this.clock.tick, endTick: this.clock.tick + 1 };
    const earliest = Math.min(...loops.map(({ startTick }) => startTick));
    if (this.relevant.some((index) => this.variables.changedAt[index] > earliest)) return undefined;
    for (const { track, loop, drawsInLoop } of this.histories.filter(isLive)) {
      if (loop && !drawsInLoop) this.listener.trackLoop?.(track.index, loop.endTick - loop.startTick);
    }
    return this.joined(loops);
  }

  private loopOfMachine(): TickRange | undefined {
    if (this.relevant.length === 0 || !this.hasRunThisTick) return undefined;
    const live = this.histories.filter(isLive);
    // How far a sample has played is part of the state, and is not known here.
    if (live.some(({ track }) => track.awaitsSilence)) return undefined;
    const { tick } = this.clock;
    const { values, draws } = this.variables;
    const state = [
      ...this.relevant.map((index) => values[index]),
      ...live.map((history) => history.state),
    ].join();
    const earlier = this.states.get(state);
    if (earlier?.draws === draws) return { startTick: earlier.tick, endTick: tick };
    if (this.states.size < MOST_STATES) this.states.set(state, { tick, draws });
    return undefined;
  }

  private loopByPatience(): TickRange | undefined {
    const isPatient =
      this.clock.frame - this.lastNewFrame < PATIENCE.frames &&
      this.clock.tick - this.lastNewTick < PATIENCE.ticks &&
      this.commandsSinceNew < PATIENCE.commands;
    if (isPatient) return undefined;
    const looping = this.histories.find((history) => history.widestLoop && isLive(history));
    if (!looping) return undefined;
    if (this.relevant.length > 0 && this.variables.draws === 0) {
      const message =
        'The song never repeats exactly, as its variables keep changing. The loop that is shown is a guess: it ends once every command has played.';
      this.listener.problem({ severity: 'info', offset: looping.track.command, size: 1, message });
    }
    return this.joined(this.histories.filter(isLive).flatMap(({ widestLoop }) => widestLoop ?? []));
  }

  /** The loop starts once the tracks outside it have been heard out. */
  private joined(loops: readonly TickRange[]): TickRange {
    const settled = this.histories
      .filter((history) => !isLive(history) || !history.widestLoop)
      .map(({ track, quietTick, lastTurnTick }) =>
        track.status === 'ended' ? Math.min(quietTick, lastTurnTick) : quietTick,
      );
    return jointLoop(loops, Math.max(0, ...settled));
  }

  private announce({ startTick, endTick }: TickRange): void {
    const { histories, listener } = this;
    this.isFound = true;
    const isSilent = (track: number): boolean => histories[track].lastNoteTick <= startTick;
    for (const diagnostic of this.gameWaits.since(startTick, isSilent)) listener.problem(diagnostic);
    for (const { track } of histories) {
      if (track.status !== 'running' || !track.awaitsSilence || !track.isStalled) continue;
      const message =
        'This note has no length and its sound loops, so the track holds it until the game stops the song.';
      listener.problem({ severity: 'info', offset: track.command, size: 1, message });
    }
    if (histories.some(({ track }) => !isSilent(track.index))) {
      listener.loop(startTick, endTick);
      return;
    }
    const period = endTick - startTick;
    const quietTick = Math.max(
      ...histories.filter(({ track }) => track.status === 'running').map((history) => history.quietTick),
    );
    const start = quietTick > startTick + 1 ? quietTick : startTick;
    listener.loop(start, start + period * Math.ceil(SHORTEST_IDLE_LOOP / period));
  }
}

function isLive({ track }: TrackHistory): boolean {
  return track.status === 'running' && !track.isStalled;
}

/** A track that is sent elsewhere for the last time has still to show how it repeats from there. */
function hasLoopFromBeforeOpening({ loop, opening }: TrackHistory): boolean {
  if (!loop || !opening || loop.startTick >= opening.tick) return false;
  const { tick, by } = opening;
  const isRepeated = isLive(by) && by.loop !== undefined && tick >= by.loop.startTick;
  return !isRepeated;
}
