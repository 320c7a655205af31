import type { TempoPoint } from './performance';

/**
 * A script is what runs commands one after another, with its own calls and loops. Usually each track is one.
 * This is the script of a format whose tracks share one stream of commands, and that of commands with no track.
 */
export const WHOLE_SONG = 'Song';

/** Something that the running command did. One command may have several, in the order that they happened. */
export type Outcome =
  /** A conditional command took effect, or was skipped. */
  | { readonly type: 'branch'; readonly taken: boolean }
  | { readonly type: 'test'; readonly left: number; readonly right: number; readonly result: boolean }
  /** A random number. */
  | { readonly type: 'draw'; readonly value: number }
  | { readonly type: 'read' | 'write'; readonly variable: number; readonly value: number }
  /** The script goes on at this offset, and will not return. */
  | { readonly type: 'jump'; readonly to: number }
  /** Opens a call or a loop. `plays` is how often it runs in all, if that is known: Infinity for ever. */
  | { readonly type: 'call'; readonly to: number; readonly plays?: number }
  | { readonly type: 'loop'; readonly plays?: number }
  /** The innermost open call or loop runs again, or is over. */
  | { readonly type: 'repeat' | 'leave' }
  /** A script, by default the running one, starts afresh with no call or loop open. */
  | { readonly type: 'reset'; readonly track?: number; readonly script?: string };

/** A variable that is set from outside while the song plays, as the game would set it. */
export interface GameWrite {
  readonly tick: number;
  /** How many commands of that tick run before it. */
  readonly after: number;
  readonly variable: number;
  readonly value: number;
}

/** How often something came out one way. */
export interface Tally {
  readonly yes: number;
  readonly of: number;
}

/** The values that something had over its runs. */
export interface Spread {
  readonly least: number;
  readonly most: number;
  /** The first few, in order. */
  readonly first: readonly number[];
  readonly count: number;
}

/** What one command did over one pass of a song. Each field is absent where it does not apply. */
export interface CommandSummary {
  readonly taken?: Tally;
  readonly test?: Tally & { readonly left: Spread; readonly right: Spread };
  readonly drawn?: Spread;
  readonly read?: Spread;
  readonly written?: Spread;
  /** Of a call or loop: its first play, and how many it has in a row. */
  readonly passage?: { readonly ticks: number; readonly notes: number; readonly commands: number };
  readonly plays?: number | 'for ever';
  /** Of a call: how often its passage is called, from anywhere. */
  readonly uses?: number;
  /** Of a jump or a loop's end: the tick at which the place that it goes back to was first played. */
  readonly backTo?: number;
  /** Of a return: how many different calls it ends. */
  readonly callers?: number;
}

/** Some notes, with the range of their pitches as MIDI numbers. */
export interface NoteSpan {
  readonly count: number;
  readonly lowest: number;
  readonly highest: number;
}

/** A track whose loop does not fit the length that others have in common. */
export interface Drift {
  readonly track: number;
  /** Of the command that closes the loop. */
  readonly offset: number;
  readonly ticks: number;
  readonly common: number;
  /** How many tracks fit that length. */
  readonly others: number;
}

/** What a song's trace says of its commands. It is plain data, and small: notes and waits have no entry. */
export interface TraceSummary {
  /** 0 where the format has no beat. */
  readonly ticksPerBeat: number;
  readonly beatsPerBar: number;
  /** By offset. */
  readonly commands: Readonly<Partial<Record<number, CommandSummary>>>;
  /** By offset of a command that starts a track or changes its program: the notes that it leads to. */
  readonly notes: Readonly<Partial<Record<number, NoteSpan>>>;
  /** Only where the format has no beat, since lengths are then told in seconds. */
  readonly tempos: readonly TempoPoint[];
  /** By variable that the song sets before it reads it: the offset of the command that does. */
  readonly overwritten: Readonly<Partial<Record<number, number>>>;
  readonly drifts: readonly Drift[];
}
