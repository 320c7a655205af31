import type { Listing } from '../../../model/listing';
import { messageOfForm } from '../opcodes';
import { MIDI_OFF, NOTE, OFF } from '../opcodes/events';
import { SONG } from '../opcodes/header';

const SEVERAL = -1;

/** A note off is part of the note that it ends, unless notes overlap on that key and it could end any of them. */
export function owners({ rows }: Listing): Map<number, number> {
  const found = new Map<number, number>();
  const sounding = new Map<number, number>();
  rows.forEach(({ opcode, values }, index) => {
    if (opcode === SONG) sounding.clear();
    const message = opcode.kind === 'note' ? messageOfForm(opcode)?.message : undefined;
    const channelKey = (values[0] << 8) | values[1];
    if (message === NOTE) {
      sounding.set(channelKey, sounding.has(channelKey) ? SEVERAL : index);
    } else if (message === OFF || message === MIDI_OFF) {
      const note = sounding.get(channelKey) ?? SEVERAL;
      if (note !== SEVERAL) found.set(index, note);
      sounding.delete(channelKey);
    }
  });
  return found;
}
