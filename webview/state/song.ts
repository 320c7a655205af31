import { computed, signal } from '@preact/signals';
import * as v from 'valibot';
import { hex } from '../../core/base/numbers';
import { RowDescriber } from '../../core/kit/listing/describe';
import type { Format } from '../../core/model/format';
import type { Listing } from '../../core/model/listing';
import type { Performance } from '../../core/model/performance';
import type { Song, Steering } from '../../core/model/song';
import { steeringSchema } from '../../core/protocol/to-host';
import type { FileSummary, SongMessage, SoundSource } from '../../core/protocol/to-page';
import { unpackAnalysis } from '../../core/protocol/unpack-analysis';
import { type Timeline, timelineOf } from '../../core/song/playback/timeline';
import { loadedFormat } from '../formats';
import { tellHost } from '../host';
import { preference, saved } from './saved';

/** The song on the page. */
export interface Shown {
  readonly songId: string;
  readonly revision: number;
  readonly format: Format;
  readonly song: Song;
  readonly sound: SoundSource & Required<Pick<SoundSource, 'files'>>;
  readonly listing: Listing;
  readonly performance: Performance;
  readonly timeline: Timeline;
  readonly describer: RowDescriber;
  readonly fileOffset?: number;
}

export const file = signal<FileSummary | undefined>(undefined);
export const shown = signal<Shown | undefined>(undefined);
export const failure = signal<{ title: string; detail: string; songId?: string } | undefined>(undefined);
/** What the page itself has stopped at. */
export const fault = signal<string | undefined>(undefined);
/** Why the song shown is not that of the text being followed. */
export const staleReason = signal('');

/** A package or rip of one song needs none, but a game's archive does, since songs can be added to it. */
export const hasSongList = computed(
  () => file.value !== undefined && (file.value.hasRecords || file.value.songs.length > 1),
);

export const savedSongId = saved('songId', v.optional(v.string()), undefined);
export const savedSteering = saved<Steering | undefined>('steering', v.optional(steeringSchema), undefined);

/** `previous` was made of the last such message, and has what this one leaves out. */
export function shownFrom(message: SongMessage, previous: Shown | undefined): Shown {
  const format = loadedFormat(message.song.format);
  const { listing, performance } = unpackAnalysis(format, message.song.bytes, message.analysis, previous);
  const sound = { ...message.sound, files: message.sound.files ?? previous?.sound.files ?? [] };
  const song = { ...message.song, format, bank: sound.kind === 'bank' ? sound.files : [] };
  const { songId, revision, fileOffset } = message;
  const describer = new RowDescriber(format, song, listing);
  const timeline = timelineOf(performance);
  return { songId, revision, fileOffset, format, song, sound, listing, performance, timeline, describer };
}

export function steer(change: Partial<Steering>): void {
  if (!shown.value) return;
  savedSteering.value = { ...shown.value.song.steering, ...savedSteering.value, ...change };
  tellHost({ type: 'steer', steering: savedSteering.value });
}

export const offsetsFromFile = preference('offsetsFromFile', v.boolean(), false);

/** What is added to an offset in the song before it is shown. */
export const offsetBase = computed(() => (offsetsFromFile.value ? (shown.value?.fileOffset ?? 0) : 0));

export const offsetDigits = computed(() =>
  Math.max(4, hex(offsetBase.value + (shown.value?.song.bytes.length ?? 0)).length),
);

export function offsetText(offset: number): string {
  return hex(offsetBase.value + offset, offsetDigits.value);
}
