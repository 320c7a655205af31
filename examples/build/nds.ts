import { buildBank } from './nds-bank';
import { buildSdat } from './sdat';

/** In the order of the entries of effects.smft. */
const EFFECT_NAMES = ['CONFIRM', 'CANCEL', 'JUMP', 'SPARKLE', 'BIG_SPARKLE', 'EXPLOSION', 'FOOTSTEPS'];

export function buildExamples(
  assembleSource: (sourceFileName: string) => Uint8Array,
): Record<string, Uint8Array> {
  const { sbnk, swar } = buildBank();
  const firstLight = assembleSource('first-light.smft');
  const victory = assembleSource('victory.smft');
  const effects = assembleSource('effects.smft');
  return {
    'first-light.sseq': firstLight,
    'first-light.sbnk': sbnk,
    'first-light.swar': swar,
    'victory.sseq': victory,
    'effects.ssar': effects,
    'sound_data.sdat': buildSdat({
      sequences: [
        { name: 'SEQ_FIRST_LIGHT', bytes: firstLight, bank: 0 },
        { name: 'SEQ_VICTORY', bytes: victory, bank: 0 },
      ],
      sequenceArchives: [
        { name: 'SEQARC_EFFECTS', bytes: effects, entryNames: EFFECT_NAMES.map((name) => `SE_${name}`) },
      ],
      banks: [{ name: 'BANK_FIRST_LIGHT', bytes: sbnk, waveArchives: [0] }],
      waveArchives: [{ name: 'WAVE_FIRST_LIGHT', bytes: swar }],
      players: [
        { name: 'PLAYER_MUSIC', channelMask: 0 },
        { name: 'PLAYER_EFFECTS', channelMask: 0 },
      ],
    }),
  };
}
