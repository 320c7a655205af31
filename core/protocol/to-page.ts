import type { SongEntry } from '../model/archive';
import type { Diagnostic } from '../model/diagnostic';
import type { RecordField, Verdict } from '../model/records';
import type { BankFile, PostedSong } from '../model/song';
import type { BankEditResult, BankMessage } from './banks';
import type { BreakpointMark, DebugView } from './debug';
import type { ImportView } from './import-view';
import type { PackedAnalysis } from './packed-analysis';
import type { SamplesMessage } from './samples';

export type ListedSong = Pick<SongEntry, 'id' | 'name' | 'bankName' | 'group'>;

export interface FileSummary {
  readonly name: string;
  readonly formatName: string;
  readonly songs: readonly ListedSong[];
  /** Of the container, at offsets in the file. */
  readonly diagnostics: readonly Diagnostic[];
  readonly hasMembers: boolean;
  readonly hasRecords: boolean;
  /** Why it cannot be edited, if it cannot. */
  readonly readOnly?: string;
}

export interface SoundSource {
  /** `chip`: the format needs no bank. */
  readonly kind: 'bank' | 'standIn' | 'soundFont' | 'chip';
  readonly name: string;
  /** The bank that the song's file gives it, if the user has chosen this sound for listening only. */
  readonly insteadOf?: string;
  /** Whether settings that the user has tried for this file take the place of the song's own. */
  readonly hasTriedSettings?: boolean;
  /** The song's bank, or a SoundFont's tables. Absent if they are those of the previous `song` message. */
  readonly files?: readonly BankFile[];
}

export interface SongMessage {
  readonly type: 'song';
  readonly songId: string;
  /** Rises whenever the rows change, or the song. A new bank or steering leaves it, and so refuses no edit. */
  readonly revision: number;
  /** That of the song's format. */
  readonly family: string;
  readonly song: PostedSong;
  readonly sound: SoundSource;
  readonly analysis: PackedAnalysis;
  /** Whether the analysis builds on that of the previous `song` message. */
  readonly followsOn: boolean;
  /** Where the song's bytes lie in the file, if they lie there as they are. */
  readonly fileOffset?: number;
}

/** Follows each `song` message of an archive that has records: first with the fields, then with the verdicts too. */
export interface RecordMessage {
  readonly type: 'record';
  readonly songId: string;
  readonly fields: readonly RecordField[];
  /** The song's own, and then those on what the changes mean for the rest of the file. */
  readonly verdicts?: readonly Verdict[];
}

export interface SongLength {
  readonly songId: string;
  /** Absent if the song cannot be performed. */
  readonly seconds?: number;
  readonly loops: boolean;
}

/** What the command palette can ask the page to do. */
export const PAGE_COMMANDS = [
  'playPause',
  'stop',
  'find',
  'goToOffset',
  'showKeys',
  'showInstruments',
] as const;
export type PageCommand = (typeof PAGE_COMMANDS)[number];

/** Every message from the host. Byte arrays are true Uint8Arrays that own their whole buffer. */
export type ToPage =
  /** The first song, sent before the page is `ready`. The page may miss it, or have been left on another. */
  | { readonly type: 'opening'; readonly messages: readonly ToPage[] }
  /** Answers `ready` in place of a song. A page that has not taken the opening says `ready` again. */
  | { readonly type: 'openingWasSent' }
  /** Comes before the first `song`, and again whenever the summary changes. */
  | { readonly type: 'file'; readonly file: FileSummary }
  /** With the `songId` already shown it is an update, and the page keeps its position and selection. */
  | SongMessage
  | RecordMessage
  | BankMessage
  | BankEditResult
  | SamplesMessage
  /** There is no song to show. With a `songId`, only that song failed and the list still stands. */
  | { readonly type: 'failure'; readonly title: string; readonly detail: string; readonly songId?: string }
  /** Shown above the last good song, as for a preview whose text has errors; empty to clear. */
  | { readonly type: 'stale'; readonly reason: string }
  /** Comes before each `song` that is the result of an import. */
  | { readonly type: 'import'; readonly view: ImportView }
  | { readonly type: 'lengths'; readonly lengths: readonly SongLength[] }
  /** After the `song` message of an accepted edit, with the bytes to select and whom else it concerns. */
  | {
      readonly type: 'editResult';
      readonly refusal?: string;
      readonly notice?: string;
      readonly selection?: { readonly offset: number; readonly size: number };
    }
  /** Select these bytes, or with no size the row there: for an undo, or as the cursor moves in previewed text. */
  | { readonly type: 'reveal'; readonly offset: number; readonly size?: number }
  | { readonly type: 'pause' }
  /** All those of the song that is shown. */
  | { readonly type: 'breakpoints'; readonly marks: readonly BreakpointMark[] }
  /** With no view, the debugger has let go of the page. */
  | { readonly type: 'debug'; readonly view?: DebugView }
  | { readonly type: 'command'; readonly command: PageCommand };
