import { hex, hexOffset, plural } from '../../../base/numbers';
import type { Finding } from '../../../model/records';
import type { Song } from '../../../model/song';
import { codeOf } from '../layout/file-layout';
import { countLostNotes, type NoteCounts } from '../sequencer/lost-notes';

/** Composers let the odd note go. Above this share it is likely to be heard. */
const NOTICEABLE_SHARE = 0.05;

const NAMED_FAULTS = 4;

const lostOf = ({ dropped, cut }: NoteCounts): number => dropped + cut;

function countsOf(song: Song, channelMask = song.settings.channelMask): NoteCounts {
  const code = codeOf(song.format.id === 'ssar' ? 'SSAR' : 'SSEQ', song.bytes, song.entry);
  return countLostNotes({ ...song, settings: { ...song.settings, channelMask } }, code);
}

/** A remark needs no remedy. */
const certain = (topic: Finding['topic'], isTrouble: boolean, message: string, remedy: string): Finding => ({
  severity: isTrouble ? 'warning' : 'info',
  certainty: 'certain',
  topic,
  message,
  remedy: isTrouble ? remedy : undefined,
});

function checkChannels(song: Song, counts: NoteCounts, isChanged: boolean): Finding[] {
  if (lostOf(counts) === 0) return [];
  const { notes, dropped, cut } = counts;
  const { channelMask } = song.settings;
  const free = channelMask === 0 ? counts : countsOf(song, 0);
  const isTrouble = 2 * dropped > notes || (isChanged && lostOf(counts) > NOTICEABLE_SHARE * notes);
  const losses = [dropped > 0 && `${dropped} find no channel`, cut > 0 && `${cut} are cut short`];
  const lost = `Of its ${plural(notes, 'note')}, ${losses.filter(Boolean).join(' and ')}`;
  const [cause, remedy] =
    lostOf(free) < lostOf(counts)
      ? [
          `with its player's channel mask 0x${hex(channelMask, 4)}. With all 16 channels, ${lostOf(free)} would be lost.`,
          "Widen the player's channelMask, choose another player, or play fewer notes at once. Square waves need channels 8-13, and noise 14-15.",
        ]
      : [
          'because too many sound at once.',
          'Play fewer or shorter notes at once, and give the tracks that matter a higher priority.',
        ];
  return [certain('channels', isTrouble, `${lost}, ${cause}`, remedy)];
}

/** The programs, keys and samples that a song plays and its bank lacks. */
function checkInstruments(song: Song, { notes, silent }: NoteCounts, isChanged: boolean): Finding[] {
  const faults = (song.format.banks?.check?.(song) ?? []).map(({ offset, message }) =>
    offset === 0 ? message : `${message.slice(0, -1)} (first at ${hexOffset(offset)}).`,
  );
  if (faults.length === 0) return [];
  const count = silent > 0 ? [`${silent} of its ${plural(notes + silent, 'note')} make no sound.`] : [];
  const remedy = 'Use programs and keys that the bank has, or give the song another bank.';
  const rest =
    faults.length > NAMED_FAULTS ? [`(And ${plural(faults.length - NAMED_FAULTS, 'more fault')}.)`] : [];
  const message = [...count, ...faults.slice(0, NAMED_FAULTS), ...rest].join(' ');
  // Games switch effects off by giving them a program that does not exist.
  const isMute = notes === 0 && silent > 0 && song.format.id === 'sseq';
  return [certain('silence', isChanged || isMute, message, remedy)];
}

/** Jumps and commands that lead nowhere. Those of a sequence archive would be told of for each of its entries. */
function checkCommands({ format, bytes }: Song, isChanged: boolean): Finding[] {
  const error =
    format.id === 'sseq' && format.decode(bytes, 0).diagnostics.find(({ severity }) => severity === 'error');
  if (!error) return [];
  const message = `Its sequence has an error at ${hexOffset(error.offset)}. ${error.message}`;
  return [certain('reference', isChanged, message, 'Mend it in the command list.')];
}

function checkVolume({ settings }: Song, isChanged: boolean): Finding[] {
  if (settings.volume !== 0) return [];
  return [
    certain('silence', isChanged, 'Its record gives it the volume 0, so it is silent.', 'Raise its volume.'),
  ];
}

/**
 * What of a song will not be heard. Games' own songs lose some notes by design, so in one that is not known to have
 * been changed, that is a remark unless it leaves next to nothing.
 */
export function checkSound(song: Song, isChanged: boolean): Finding[] {
  const counts = countsOf(song);
  return [
    ...checkCommands(song, isChanged),
    ...checkVolume(song, isChanged),
    ...checkInstruments(song, counts, isChanged),
    ...checkChannels(song, counts, isChanged),
  ];
}
