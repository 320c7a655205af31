import { expect, it } from 'vitest';
import { decodeLegacyText } from '../../../../core/base/legacy-text';
import { SHIFT_JIS_ROWS } from '../../../../core/base/shift-jis-table';

it.each([
  ['Plain', Buffer.from('Plain')],
  ['序曲 é', Buffer.from('序曲 é')],
  ['タイトル', Buffer.from('835e83438367838b', 'hex')],
  ['表示 ﾃｽﾄ', Buffer.from('955c8ea620c3bdc4', 'hex')],
  ['Pokémon', Buffer.from('Pokémon', 'latin1')],
  ['Café', Buffer.from('Café', 'latin1')],
])('reads %s without being told its encoding', async (text, bytes) => {
  expect(await decodeLegacyText(new Uint8Array(bytes))).toBe(text);
});

it("has the characters of Node's Shift-JIS decoder", () => {
  const decoder = new TextDecoder('shift_jis');
  const pairs = Object.entries(SHIFT_JIS_ROWS).flatMap(([lead, row]) =>
    [...row].flatMap((character, at) => (character === ' ' ? [] : [[Number(lead), 0x40 + at, character]])),
  );
  expect(pairs.length).toBeGreaterThan(7000);
  expect(pairs.filter(([lead, trail, text]) => decoder.decode(Uint8Array.of(lead, trail)) !== text)).toEqual(
    [],
  );
});
