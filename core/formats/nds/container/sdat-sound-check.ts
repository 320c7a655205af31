import { hex, hexOffset, plural } from '../../../base/numbers';
import type { Finding } from '../../../model/records';
import type { Song } from '../../../model/song';
import { codeOf } from '../layout/file-layout';
import { countLostNotes, type NoteCounts } from '../sequencer/lost-notes';

/** Composers let the odd note go. Above this share it is likely to be heard. */
const NOTICEABLE_SHARE = 0.05;

const lostOf = ({ dropped, cut }: NoteCounts): number => dropped + cut;
const describe = ({ notes, dropped, cut }: NoteCounts): string =>
  `Of its ${plural(notes, 'note')}, ${dropped} find no channel and ${cut} are cut short`;

function countsOf(song: Song, channelMask = song.settings.channelMask): NoteCounts {
  const code = codeOf(song.format.id === 'ssar' ? 'SSAR' : 'SSEQ', song.bytes, song.entry);
  return countLostNotes({ ...song, settings: { ...song.settings, channelMask } }, code);
}

/** A game's own songs lose notes by design, so `isChanged` decides whether a loss is more than a remark. */
export function checkChannels(song: Song, isChanged: boolean): Finding[] {
  const counts = countsOf(song);
  if (lostOf(counts) === 0) return [];
  const { channelMask } = song.settings;
  const free = channelMask === 0 ? counts : countsOf(song, 0);
  const isMaskAtFault = lostOf(free) < lostOf(counts);
  const isMute = counts.dropped === counts.notes;
  const isNoticeable = isChanged && lostOf(counts) > NOTICEABLE_SHARE * counts.notes;
  return [
    {
      severity: isMute || isNoticeable ? 'warning' : 'info',
      certainty: 'certain',
      topic: 'channels',
      message: isMaskAtFault
        ? `${describe(counts)}, with its player's channel mask 0x${hex(channelMask, 4)}. With all 16 channels, ${lostOf(free)} would be lost. Sound effects can take more.`
        : `${describe(counts)}, because too many sound at once. Sound effects can take more.`,
      remedy: isMaskAtFault
        ? "Widen the player's channelMask, choose another player, or play fewer notes at once. Square waves need channels 8-13, and noise 14-15."
        : 'Play fewer or shorter notes at once, and give the tracks that matter a higher priority.',
    },
  ];
}

/** The programs, keys and samples that a song plays and its bank lacks. */
export function checkInstruments(song: Song, isChanged: boolean): Finding[] {
  return (song.format.banks?.check?.(song) ?? []).map(({ severity, offset, message }) => ({
    severity: isChanged ? 'warning' : severity,
    certainty: 'certain',
    topic: 'silence',
    message: offset === 0 ? message : `${message} The first such note is at ${hexOffset(offset)}.`,
    remedy: 'Use a program and keys that the bank has, or give the song another bank.',
  }));
}
