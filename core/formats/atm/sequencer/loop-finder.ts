import { jointLoop, type TickRange } from '../../../kit/sequencing/track-loops';
import type { Channel } from './channel';

/** If the commands have come round this often and never sounded the same, their own loop is taken. */
const MOST_TURNS = 32;

/** Remembers states until one comes again. */
class History {
  /** By flow state: the sound states that came with it, and their ticks. */
  private readonly seen = new Map<string, Map<string, number>>();

  /** Takes the state that a tick starts from. */
  add(flow: string, sound: string, tick: number): TickRange | undefined {
    const turns = this.seen.get(flow) ?? new Map<string, number>();
    const earlier = turns.get(sound);
    if (earlier !== undefined) return { startTick: earlier, endTick: tick };
    this.seen.set(flow, turns.set(sound, tick));
    if (turns.size <= MOST_TURNS) return undefined;
    const [startTick, endTick] = turns.values();
    return { startTick, endTick };
  }
}

/** A song loops by restarting once all channels have stopped, or because its channels each jump back. */
export class LoopFinder {
  /** By track: the loops of the channels that jump back by themselves. */
  channelLoops: (TickRange | undefined)[] = [];
  private readonly restarts = new History();
  private jumps: History[] = [];
  private stoppedCount = 0;
  /** The tick after the last in which a channel stopped. */
  private settledTick = 0;
  private loop: TickRange | undefined;
  /** By tick: a hash of what was heard. */
  private readonly signatures: number[] = [];

  constructor(private readonly channels: readonly Channel[]) {}

  /** Call it after every tick, until it gives the loop. */
  observe(tempo: number, restarted: boolean): TickRange | undefined {
    const { channels } = this;
    let signature = tempo;
    for (const channel of channels) signature = (Math.imul(signature, 0x01000193) + channel.signature()) | 0;
    const nextTick = this.signatures.push(signature);

    if (restarted) {
      const flow = channels.map((channel) => channel.flowState()).join(';');
      const sound = channels.map((channel) => channel.soundState()).join(';');
      this.loop ??= this.restarts.add(flow, `${tempo};${sound}`, nextTick);
      this.jumps = [];
      this.channelLoops = [];
    } else {
      this.loop ??= this.observeJumps(tempo, nextTick);
    }
    return this.loop && nextTick >= this.loop.endTick ? this.earliest(this.loop) : undefined;
  }

  private observeJumps(tempo: number, nextTick: number): TickRange | undefined {
    const { channels, channelLoops } = this;
    let isSettled = true;
    for (const channel of channels) {
      const { track } = channel;
      if (channel.stopped || channelLoops[track]) continue;
      if (channel.jumped) {
        const history = (this.jumps[track] ??= new History());
        channelLoops[track] = history.add(channel.flowState(), `${tempo};${channel.soundState()}`, nextTick);
      }
      if (!channelLoops[track]) isSettled = false;
    }
    const stoppedCount = channels.reduce((count, channel) => count + Number(channel.stopped), 0);
    if (stoppedCount !== this.stoppedCount) this.settledTick = nextTick;
    this.stoppedCount = stoppedCount;
    if (!isSettled) return undefined;
    const loops = channelLoops.filter((loop) => loop !== undefined);
    return loops.length > 0 ? jointLoop(loops, this.settledTick) : undefined;
  }

  /** A state first repeats after a whole turn, but the music mostly does from where that turn began. */
  private earliest({ startTick, endTick }: TickRange): TickRange {
    const length = endTick - startTick;
    let start = startTick;
    while (start > 0 && this.signatures[start - 1] === this.signatures[start - 1 + length]) start--;
    return { startTick: start, endTick: start + length };
  }
}
