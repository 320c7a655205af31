// Every menu of the page. An entry shows only while its action is enabled.
import { INSTRUMENTS } from '../instruments/actions';
import { songOrder } from '../state/song-list';
import { SONG_ORDERS } from '../state/song-order';
import type { MenuGroups } from '../widgets/menu';
import { DEBUGGING } from './debug-actions';
import { EDITING } from './edit-actions';
import { EFFECTS } from './effect-actions';
import { FILE } from './file-actions';
import { NAMING } from './name-actions';
import { NAVIGATION } from './navigation-actions';
import { PLAYBACK } from './playback-actions';
import { RECORDS } from './record-actions';
import { TRACKS } from './track-actions';
import { VIEW } from './view-actions';

const TRANSPOSING = [EDITING.semitoneUp, EDITING.semitoneDown, EDITING.octaveUp, EDITING.octaveDown];

/** For a row of the list, or a byte. */
export const COMMAND_MENU: MenuGroups = [
  [
    PLAYBACK.playFromCommand,
    NAVIGATION.followLink,
    NAVIGATION.goToCaller,
    INSTRUMENTS.ofCommand,
    NAVIGATION.documentation,
  ],
  [
    EDITING.change,
    EDITING.insertAfter,
    EDITING.insertBefore,
    EDITING.overwrite,
    EDITING.delete,
    NAMING.place,
  ],
  TRANSPOSING,
  [EDITING.cut, EDITING.copy, EDITING.copyAnnotated, EDITING.paste],
  [DEBUGGING.toggle],
];

export const GUTTER_MENU: MenuGroups = [
  [DEBUGGING.toggle, DEBUGGING.enable],
  [DEBUGGING.condition, DEBUGGING.hitCount, DEBUGGING.logMessage],
  [DEBUGGING.start],
];

export const NOTE_MENU: MenuGroups = [
  [{ ...PLAYBACK.playFromCommand, title: 'Play from this note' }, NAVIGATION.documentation],
  [EDITING.change, EDITING.delete],
  TRANSPOSING,
  [TRACKS.mute, TRACKS.solo],
];

/** For the piano roll where it has no note. */
export const ROLL_MENU: MenuGroups = [
  [PLAYBACK.playPause, PLAYBACK.clearPassage],
  [VIEW.zoomIn, VIEW.zoomOut, VIEW.fit, VIEW.ruler],
];

export const TRACK_MENU: MenuGroups = [
  [TRACKS.playAlone, TRACKS.mute, TRACKS.solo, TRACKS.hearAll],
  [TRACKS.goTo, INSTRUMENTS.ofTrack, TRACKS.filter, TRACKS.drums, NAMING.track],
];

export const SELECTED_SONGS_MENU: MenuGroups = [
  [FILE.midi, INSTRUMENTS.pair, FILE.wav, { ...FILE.extractSong, title: 'Extract these songs…' }],
];

export const SONG_ORDER_MENU: MenuGroups = [
  SONG_ORDERS.map((order) => ({
    title: `Sort by ${order}`,
    keys: [],
    checked: () => songOrder.value === order,
    run: () => (songOrder.value = order),
  })),
];

export const SONG_MENU: MenuGroups = [
  [FILE.playSong],
  [FILE.midi, FILE.wav, FILE.extractSong],
  [FILE.replace, RECORDS.add, RECORDS.rename, RECORDS.remove],
  [RECORDS.show, FILE.assembly, NAMING.song],
];

export const EXPORT_MENU: MenuGroups = [
  [FILE.midi, FILE.wav, FILE.cHeader],
  [INSTRUMENTS.pair, INSTRUMENTS.soundFont, INSTRUMENTS.samples],
  [FILE.extractSong, FILE.extractAll, RECORDS.patch],
  [FILE.assembly],
];

export const MORE_MENU: MenuGroups = [
  [DEBUGGING.start],
  [FILE.compare, FILE.compareCommitted, NAMING.any],
  [FILE.replace, RECORDS.add, RECORDS.check, FILE.format],
  [EFFECTS.hear, EFFECTS.settings],
  [VIEW.songs, VIEW.sidebar, VIEW.roll, VIEW.hex, VIEW.problems, INSTRUMENTS.show, VIEW.offsets],
  [VIEW.keys],
];
