import { batch } from '@preact/signals';
import { sameBytes } from '../core/base/bytes';
import { messageOf } from '../core/model/diagnostic';
import type { SongMessage, ToPage } from '../core/protocol/to-page';
import { runPageCommand } from './actions/page-commands';
import { defineControls } from './controls';
import { loadFamily } from './formats';
import { bankStandsAlone, receiveBank } from './instruments/bank';
import { receiveBankEditResult } from './instruments/edits';
import { askUnlessOpened, takeOpening } from './opening-messages';
import { resetRoll } from './roll/view';
import { receiveBreakpoints, receiveDebugView } from './state/debugging';
import { draft, receiveEditResult } from './state/editing';
import { hideHover } from './state/hover';
import { hearChange, receiveImport } from './state/import';
import { notes, pickedNote } from './state/notes';
import { afterOpening, finishOpening } from './state/opening';
import { loadSound, passage, pause, play, playing, sampleFeed } from './state/playback';
import { receiveRecord } from './state/record';
import {
  carrySelection,
  clearSelection,
  revealOpening,
  selection,
  showBytes,
  showRowAt,
} from './state/selection';
import {
  failure,
  fault,
  file,
  savedSongId,
  savedSteering,
  type Shown,
  shown,
  shownFrom,
  staleReason,
} from './state/song';
import { auditionsSongs, receiveLengths, songAnswered, songLengths } from './state/song-list';
import { resetTracks, trackFilter } from './state/tracks';

/** The host sends only what has changed, even across a song that failed. */
let lastReceived: Shown | undefined;

function startAfresh(): void {
  resetTracks();
  clearSelection();
  resetRoll();
  passage.value = undefined;
  draft.value = undefined;
}

function receiveSong(message: SongMessage): void {
  // It builds on a song that this page never took. A whole one will follow.
  if (message.followsOn && !lastReceived) return;
  const next = shownFrom(message, lastReceived);
  const previousNotes = notes.value;
  const previous = shown.value;
  const previousSelection = selection.value;
  const isOtherSong = next.songId !== savedSongId.value;
  lastReceived = next;
  batch(() => {
    shown.value = next;
    failure.value = undefined;
    const picked = isOtherSong ? undefined : pickedNote.value;
    pickedNote.value = picked && notes.value.counterpartOf(picked, previousNotes);
    savedSongId.value = next.songId;
    savedSteering.value = next.song.steering;
    hideHover();
    if (draft.value && 'row' in draft.value && draft.value.row >= next.listing.rows.length)
      draft.value = undefined;
    if (isOtherSong) startAfresh();
    else if (previous && previousSelection && !sameBytes(previous.song.bytes, next.song.bytes))
      carrySelection(previousSelection, previous.listing);
    if (isOtherSong || !previous) revealOpening();
    if (!next.listing.tracks.some(({ index }) => index === trackFilter.value)) trackFilter.value = undefined;
    receiveLengths([
      { songId: next.songId, seconds: next.timeline.seconds, loops: next.timeline.ending === 'loops' },
    ]);
    songAnswered();
  });
  afterOpening(() => {
    loadSound(next, isOtherSong ? 0 : undefined);
    if (isOtherSong && auditionsSongs.value && !playing.value) play();
    hearChange();
  });
}

function handle(message: Exclude<ToPage, { type: 'opening' | 'bank' }>): void {
  switch (message.type) {
    case 'openingWasSent':
      return askUnlessOpened();
    case 'file':
      songLengths.value = new Map();
      file.value = message.file;
      return;
    case 'song':
      return receiveSong(message);
    case 'failure':
      pause();
      defineControls();
      return batch(() => {
        shown.value = undefined;
        failure.value = message;
        if (message.songId === undefined) file.value = undefined;
        songAnswered();
      });
    case 'stale':
      staleReason.value = message.reason;
      return;
    case 'samples':
      return sampleFeed.receive(message);
    case 'bankEditResult':
      return receiveBankEditResult(message);
    case 'record':
      return receiveRecord(message);
    case 'import':
      return receiveImport(message.view);
    case 'lengths':
      return receiveLengths(message.lengths);
    case 'editResult':
      return receiveEditResult(message);
    case 'reveal':
      return message.size
        ? showBytes({ offset: message.offset, size: message.size })
        : showRowAt(message.offset);
    case 'pause':
      auditionsSongs.value = false;
      return pause();
    case 'breakpoints':
      return receiveBreakpoints(message.marks);
    case 'debug':
      finishOpening();
      return receiveDebugView(message.view);
    case 'command':
      finishOpening();
      return runPageCommand(message.command);
  }
}

async function loadAndHandle(message: ToPage): Promise<void> {
  if (message.type === 'opening') {
    for (const part of takeOpening(message.messages)) await loadAndHandle(part);
    return;
  }
  if (message.type === 'bank') {
    defineControls();
    return receiveBank(message);
  }
  if (message.type === 'song' || message.type === 'failure') bankStandsAlone.value = false;
  if (message.type === 'song') await loadFamily(message.family);
  handle(message);
}

/** Later songs would build on one that the page may not have, so it cannot go on. */
function giveUp(error: unknown): void {
  pause();
  fault.value = messageOf(error);
}

let queue = Promise.resolve();

/** Messages are handled in order, though a song may have to wait for the code of its format. */
export function receive(message: ToPage): void {
  queue = queue.then(() => loadAndHandle(message)).catch(giveUp);
}
