import { decimal, hex } from '../../../base/numbers';
import type { Severity } from '../../../model/diagnostic';
import type { Command } from '../../../model/listing';
import { fastestTempo, type Game, LAYERS, PORTS, updateSeconds } from '../layout/games';
import { LAYER_STARTS } from './places';

/** What is wrong with a command whatever comes before it. */
export function faultOf(game: Game, { opcode, values: [first] }: Command): [Severity, string] | undefined {
  const { mnemonic, section = '' } = opcode;
  if (mnemonic === 'undefined') {
    return [
      'warning',
      `${hex(first, 2)} is no ${section} command in ${game.name}, which skips it. The script may have run into data.`,
    ];
  }
  if (mnemonic === 'tempo' && first > fastestTempo(game)) {
    return [
      'warning',
      `${game.name} cannot play ${first} BPM. The song runs at ${decimal(fastestTempo(game), 1)}.`,
    ];
  }
  if (mnemonic === 'tempo' && first === 0) {
    const seconds = Math.round(game.tickThreshold * updateSeconds(game));
    return ['info', `At tempo 0 a tick lasts ${seconds} s, so the song all but stands still from here.`];
  }
  if (LAYER_STARTS.includes(mnemonic) && first >= LAYERS) {
    const outcome = game.isZelda
      ? 'This starts layer 0 instead.'
      : 'In the game this overwrites other memory. Bytescore starts nothing.';
    return ['warning', `A channel has no layer ${first}. ${outcome}`];
  }
  if (mnemonic === 'ldio' && section === 'channel' && first >= PORTS && game.isZelda) {
    return [
      'info',
      `A channel has no port ${first}, so this reads junk. In a song ported from Super Mario 64 it set the priority.`,
    ];
  }
  if (mnemonic === 'notepri' && !game.isZelda) {
    return [
      'info',
      'Only the European release of the game has this command. The others skip it, and run its operand as a command.',
    ];
  }
  return undefined;
}
