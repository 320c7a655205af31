import { type Outcome, WHOLE_SONG } from '../../model/trace';

/** A track's number, or the name of a script that is not a track. */
export type Script = number | string;

export function scriptOf(track: number, script?: string): Script {
  return script ?? (track < 0 ? WHOLE_SONG : track);
}

/** An open call or loop, on top of those around it. It never changes, so keeping one keeps the whole stack. */
export interface Frame {
  readonly type: 'call' | 'loop';
  /** The offset of the command that opened it, and when that ran. */
  readonly opener: number;
  readonly tick: number;
  /** Counted from 1. */
  readonly play: number;
  readonly plays: number | undefined;
  /** How many calls are open, with this one. */
  readonly calls: number;
  readonly outer: Frame | undefined;
}

/** Follows the calls and loops of every script, from the outcomes of its commands. */
export class Stacks {
  private readonly tops = new Map<Script, Frame | undefined>();

  topOf(script: Script): Frame | undefined {
    return this.tops.get(script);
  }

  follow(script: Script, offset: number, tick: number, outcome: Outcome): void {
    const top = this.tops.get(script);
    switch (outcome.type) {
      case 'call':
      case 'loop': {
        const { type, plays } = outcome;
        const calls = (top?.calls ?? 0) + (type === 'call' ? 1 : 0);
        this.tops.set(script, { type, opener: offset, tick, play: 1, plays, calls, outer: top });
        break;
      }
      case 'repeat':
        this.tops.set(script, top && { ...top, play: top.play + 1 });
        break;
      case 'leave':
        this.tops.set(script, top?.outer);
        break;
      case 'reset':
        this.tops.delete(outcome.script ?? (outcome.track === undefined ? script : scriptOf(outcome.track)));
        break;
      default:
    }
  }
}
