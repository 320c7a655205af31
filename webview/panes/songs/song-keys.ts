import { consume, keyName } from '../../actions/action';
import { focusOn } from '../../state/layout';
import { currentSong, listedSongs, playSong, songQuery } from '../../state/song-list';
import {
  extendSongsTo,
  hasSeveralSongs,
  selectListedSongs,
  selectSong,
  unselectSongs,
} from '../../state/song-selection';
import { lineAfterKey, type Scroller } from '../../widgets/virtual-list';
import { cursorGroup, cursorLine, fold, isFolded, type SongLine, songLines } from './song-lines';

function moveTo({ group, song }: SongLine, extend: boolean): void {
  cursorGroup.value = song ? undefined : group.name;
  if (song) (extend ? extendSongsTo : selectSong)(song.id);
}

/** Returns whether the key is one of the list's. */
function act(key: string, scroller: Scroller): boolean {
  const here = cursorLine.value < 0 ? undefined : songLines.value[cursorLine.value];
  const line = lineAfterKey(key.replace('Shift+', ''), cursorLine.value, scroller);
  if (line !== undefined) moveTo(songLines.value[line], key.includes('Shift+'));
  else if (key === 'Ctrl+A') selectListedSongs();
  else if (key === 'Escape' && hasSeveralSongs.value) unselectSongs();
  else if (!here) return false;
  else if (key === 'Enter' && here.song) playSong(here.song.id);
  else if (key === 'Enter') fold(here.group.name, !isFolded(here.group.name));
  else if (key === 'Left' && here.song)
    cursorGroup.value = songLines.value[0].song ? undefined : here.group.name;
  else if (key === 'Left' || key === 'Right') fold(here.group.name, key === 'Left');
  else return false;
  return true;
}

export function handleListKey(event: KeyboardEvent, scroller: Scroller): void {
  if (act(keyName(event), scroller)) consume(event);
}

export function handleSearchKey(event: KeyboardEvent): void {
  const key = keyName(event);
  const song = listedSongs.value.find((listed) => listed === currentSong.value) ?? listedSongs.value.at(0);
  if (key === 'Escape') songQuery.value = '';
  else if (song && key === 'Enter') playSong(song.id);
  else if (song && key === 'Down') selectSong(song.id);
  else return;
  consume(event);
  cursorGroup.value = undefined;
  focusOn('songs');
}
