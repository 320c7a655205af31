import { remembered } from '../../../base/cache';
import { FIT, type Fit } from '../../../model/format';
import { type Game, LARGEST_SEQUENCE, LAYERS, OOT, SM64 } from '../layout/games';
import { commandsOfGame } from '../opcodes';
import type { Level } from '../opcodes/define';
import { BRANCHES, CHANNEL_STARTS, goesOn, JUMPS, LAYER_STARTS, targetOf } from './places';

const SMALLEST_SEQUENCE = 8;
/** Real songs need 16. The rest is room for what an edit puts in. */
const OPENING_BYTES = 64;
const MUTE_BEHAVIOUR = 0xd3;
const PREPARE_CHANNELS = 0xd7;

/** There is no magic, but every song starts by saying how it is muted and then prepares its channels. */
function opensAsSequence(bytes: Uint8Array): boolean {
  if (bytes.length < SMALLEST_SEQUENCE || bytes.length > LARGEST_SEQUENCE) return false;
  const prepares = (from: number): boolean =>
    bytes.subarray(from, from + OPENING_BYTES).includes(PREPARE_CHANNELS);
  return bytes.subarray(0, OPENING_BYTES).some((byte, at) => byte === MUTE_BEHAVIOUR && prepares(at + 2));
}

interface Verdict {
  readonly isAccepted: boolean;
  /** Layer starts, less faults. */
  readonly score: number;
}

/** Reads the sequence and channel scripts along every branch, as one game would. */
function judge(game: Game, bytes: Uint8Array): Verdict {
  const commands = commandsOfGame(game);
  const seen = { sequence: new Uint8Array(bytes.length), channel: new Uint8Array(bytes.length) };
  const faults = { sequence: 0, channel: 0 };
  const pending: [number, Exclude<Level, 'layer'>][] = [[0, 'sequence']];
  let [prepares, startsChannel, layerStarts] = [false, false, 0];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [offset, level] = next;
    if (seen[level][offset]) continue;
    seen[level][offset] = 1;
    const command = commands.commandAt(bytes, offset, level, true);
    if (!command || command.opcode.mnemonic === 'undefined') faults[level]++;
    if (!command) continue;
    const { mnemonic } = command.opcode;
    const target = targetOf(command);
    if (goesOn(command, level)) pending.push([offset + command.size, level]);
    if (mnemonic === 'initchan') prepares = true;
    if (mnemonic === 'call' || JUMPS.includes(mnemonic) || BRANCHES.includes(mnemonic)) {
      pending.push([target, level]);
    } else if (CHANNEL_STARTS.includes(mnemonic)) {
      startsChannel ||= target < bytes.length;
      pending.push([target, 'channel']);
    } else if (LAYER_STARTS.includes(mnemonic)) {
      if (command.values[0] < LAYERS && target < bytes.length) layerStarts++;
      else faults.channel++;
    }
  }
  return {
    isAccepted: prepares && startsChannel && faults.sequence <= 1,
    score: layerStarts - faults.sequence - faults.channel,
  };
}

const verdictsOn = remembered((bytes: Uint8Array) => ({
  zelda: judge(OOT, bytes),
  sm64: judge(SM64, bytes),
}));

/** The two Zelda games always fit alike, since nothing in a file tells them apart. */
export function detect(game: Game, bytes: Uint8Array): Fit {
  if (!opensAsSequence(bytes)) return FIT.none;
  const { zelda, sm64 } = verdictsOn(bytes);
  if (!zelda.isAccepted && !sm64.isAccepted) return FIT.none;
  const [own, other] = game.isZelda ? [zelda, sm64] : [sm64, zelda];
  return own.score >= other.score ? FIT.sound : FIT.plausible;
}
