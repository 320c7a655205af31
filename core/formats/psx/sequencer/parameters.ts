import type { Listener } from '../../../model/engine';
import { ALL_TONES, CONTROL, MARKER, NRPN, REVERB_MODE, REVERB_TYPES } from '../layout/messages';
import type { Channel } from '../synth/channel';
import type { Spu } from '../synth/spu';

/** What the NRPN and RPN controllers have selected for data entry to set. There is one selection for all channels. */
export class Parameters {
  private kind: 'nrpn' | 'rpn' | undefined;
  /** By controller number. */
  private readonly values = new Map<number, number>();

  constructor(
    private readonly listener: Listener,
    private readonly spu: Spu | undefined,
  ) {}

  select(controller: number, value: number): void {
    this.values.set(controller, value);
    if (controller === CONTROL.rpnLow || controller === CONTROL.rpnHigh) this.kind = 'rpn';
    else this.kind = (this.values.get(CONTROL.nrpnHigh) ?? Infinity) < MARKER.loopStart ? 'nrpn' : undefined;
  }

  enter(channel: Channel, value: number): void {
    const { values } = this;
    if (this.kind === 'nrpn') this.setNrpn(channel, value);
    else if (this.kind === 'rpn' && values.get(CONTROL.rpnHigh) === 0 && values.get(CONTROL.rpnLow) === 0)
      channel.setBendRange(value);
  }

  private setNrpn({ program }: Channel, value: number): void {
    const { spu } = this;
    const number = this.values.get(CONTROL.nrpnLow);
    const isReverb = Object.values<number | undefined>(NRPN).includes(number);
    this.listener.unexpressed(isReverb ? 'reverb settings' : 'NRPN edits of tones');
    if (!spu) return;
    const reverb = spu.effects;
    if (number === NRPN.reverbDepth) reverb.depth = value;
    else if (number === NRPN.reverbDelay) reverb.setDelay(value);
    else if (number === NRPN.reverbFeedback) reverb.setFeedback(value);
    else if (number === NRPN.reverbType && value < REVERB_TYPES.length) reverb.setType(value);
    else if (number === NRPN.toneMode) {
      const tone = this.values.get(CONTROL.nrpnHigh);
      spu.setToneMode(program, tone === ALL_TONES ? undefined : tone, value);
      if (value === 0 || value === REVERB_MODE) reverb.isEnabled = value > 0;
    }
  }
}
