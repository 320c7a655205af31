import { assembleText } from '../../../../support/assembly';
import { looseSong } from '../../../../support/songs';

/** One channel with one layer, as text. Commands are parted by "/". */
export function songText({
  game = 'oot',
  sequence = '',
  channel = 'instr 1',
  layer,
  ticks = 192,
  rest = '',
}) {
  const text = `.format n64-${game}
    .sequence / mutebhv 0x20 / initchan 1 / ${sequence} / ldchan 0, Channel / delay ${ticks} / end
    .channel Channel / noshort / ldlayer 0, Layer / ${channel} / delay ${ticks} / end
    .layer Layer / ${layer} / end / ${rest}`;
  return text.replaceAll('/', '\n');
}

export function songOf(parts) {
  const song = looseSong(`n64-${parts.game ?? 'oot'}`, assembleText(songText(parts)));
  return { ...song, settings: { bank: parts.bank ?? song.format.settings[0].default } };
}
