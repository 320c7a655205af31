import type { EffectPanel } from '../../../../model/format';
import type { BankFile } from '../../../../model/song';
import { readBank } from '../../bank/vab';
import { REVERB_MODE, REVERB_TYPES } from '../../layout/messages';
import { REVERB_SETTINGS } from '../../layout/settings';
import { hasDelay } from './presets';

export function reverbPanel(files: readonly BankFile[], type: number): EffectPanel {
  const [kind, depth] = REVERB_SETTINGS;
  const sendsAny = readBank(files)?.programs.some(({ tones }) =>
    tones.some(({ mode }) => mode & REVERB_MODE),
  );
  return {
    name: type === 0 ? undefined : REVERB_TYPES[type].toLowerCase(),
    // The depth stays out of sight until there is something for it to act on.
    settings: type === 0 ? [kind] : hasDelay(type) ? REVERB_SETTINGS : [kind, depth],
    remark: type > 0 && !sendsAny ? 'This bank sends none of its tones to the reverb.' : undefined,
  };
}
