import type { Song } from '../../core/model/song';
import type { GameWrite } from '../../core/model/trace';
import type { DebugView, TransportEvent } from '../../core/protocol/debug';
import type { Analysis } from '../../core/song/analysis/analyse';
import type { LineMap } from '../../core/song/debug/line-map';

/** One version of the song that is being debugged. */
export interface Program {
  readonly song: Song;
  readonly analysis: Analysis;
  readonly lines: LineMap;
  readonly isText: boolean;
  /** What VS Code opens to show a place: a path or a URI. */
  readonly source: { readonly name: string; readonly path: string };
  /** In a file of several sequences, which one a line belongs to. From 1. */
  readonly column?: number;
}

export interface DebuggeeListener {
  /** `program` may be another now, and the page may have lost what it was shown. */
  changed(): void;
  transport(event: TransportEvent): void;
  /** The song is there no longer. */
  closed(): void;
}

/** All that the adapter needs of the editor. It keeps VS Code out of the adapter, so that tests can drive it. */
export interface Debuggee {
  readonly program: Program;
  listener?: DebuggeeListener;
  /** Whether a source path of VS Code's is that of the program. */
  isSource(path: string): boolean;
  /** Resolves after `changed`. */
  setWrites(writes: readonly GameWrite[]): Promise<void>;
  show(view: DebugView): void;
  /** Gives the page back to the user. */
  release(): void;
}
