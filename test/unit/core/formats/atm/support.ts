import { formatById } from '../../../../../core/files/registry';
import { analyse } from '../../../../../core/song/analysis/analyse';
import { assembleText } from '../../../../support/assembly';
import { looseSong } from '../../../../support/songs';

export const EXAMPLE_FORMATS = [
  ['pixel-quest.atm', 'atm'],
  ['pixel-quest-2.atm', 'atm2'],
  ['pixel-round.atm', 'atm-draft'],
];
export const FORMAT_IDS = ['atm', 'atm-later', 'atm-track', 'atm-draft', 'atm2'];

/** Assembly text with `|` for line ends. */
export const bytesOf = (format, text) => assembleText(`.format ${format}\n${text.replaceAll('|', '\n')}`);

export const songOf = (format, text, settings = {}) => ({
  ...looseSong(format, bytesOf(format, text)),
  settings,
});

/** A song whose channel 0 plays this, starting at the label `Main`, while the others stop at once. */
export function solo(format, text, settings) {
  const end = ['atm', 'atm-later'].includes(format) ? 'stop' : 'return';
  return songOf(format, `.channels Main, Rest, Rest, Rest|Rest: ${end}|Main: ${text}`, settings);
}

export const messagesOf = (song) =>
  analyse(song)
    .listing.diagnostics.map(({ message }) => message)
    .join('\n');

export const ticksAndKeys = ({ notes }) => notes.map(({ tick, key }) => [tick, key]);

export const decodeAs = (format, bytes) => formatById(format).decode(bytes, 0);
