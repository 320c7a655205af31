import { expect, it } from 'vitest';
import { sizeOf } from '../../../../../core/base/pieces';
import { formatById } from '../../../../../core/files/registry';
import { importSong } from '../../../../../core/song/import';
import { midiOf, note, program } from '../../../../support/imports';
import { tinySoundFont } from '../../../../support/soundfont';

const midi = midiOf([[program(0, 0), note(0, 24, 60), note(48, 24, 64)]]);

async function sizesWith(roomBeside, choices) {
  const bankOrder = { soundFont: tinySoundFont(), name: 'tune', roomBeside };
  const target = { format: formatById('sseq'), bank: [], settings: {}, bankOrder };
  const { song, ownBank } = await importSong({ midi }, target, choices);
  return { sequence: song.bytes.length, bank: sizeOf(ownBank.map(({ bytes }) => bytes)) };
}

it('makes a bank that leaves room for the new sequence, unless the user sets the budget', async () => {
  const full = await sizesWith(undefined);
  const heap = full.bank + full.sequence - 8;
  const roomBeside = (sequenceSize) => heap - sequenceSize;
  const fitted = await sizesWith(roomBeside);
  expect(fitted.sequence + fitted.bank).toBeLessThanOrEqual(heap);
  expect(await sizesWith(roomBeside, { budget: 100_000 })).toEqual(full);
});
