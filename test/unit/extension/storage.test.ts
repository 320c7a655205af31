import { describe, expect, it } from 'vitest';
import { Choices } from '../../../extension/choices';

function choicesOver(stored?: unknown) {
  const storage = {
    get: () => stored,
    update: async (_key, value) => void (stored = JSON.parse(JSON.stringify(value))),
  };
  return { choices: new Choices(storage), stored: () => stored };
}

const FONT = { kind: 'soundFont', uri: 'file:///gm.sf2' } as const;
const BANK = { kind: 'bank', uris: ['file:///a.sdat'], name: 'BANK_A' } as const;

describe('remembered choices', () => {
  it('are kept by file and by member', async () => {
    const { choices } = choicesOver();
    await choices.setSound('a', '1', FONT);
    await choices.setSound('a', '__proto__', BANK);
    await choices.setFormat('a', 'psx');
    expect([choices.soundOf('a', '1'), choices.soundOf('a', '__proto__')]).toEqual([FONT, BANK]);
    expect([choices.soundOf('a', '2'), choices.soundOf('b', '1')]).toEqual([undefined, undefined]);
    expect([choices.formatOf('a'), choices.formatOf('b')]).toEqual(['psx', undefined]);
    expect(choices.soundFonts()).toEqual([FONT.uri]);
  });

  it('keep the settings that were tried for a file, beside its other choices', async () => {
    const { choices } = choicesOver({
      version: 1,
      files: [{ uri: 'a', sounds: [], settings: { reverbType: 5 } }],
    });
    await choices.setFormat('a', undefined);
    expect([choices.settingsOf('a'), choices.settingsOf('b')]).toEqual([{ reverbType: 5 }, undefined]);
    await choices.setSound('a', '1', FONT);
    await choices.setSettings('a', undefined);
    expect([choices.settingsOf('a'), choices.soundOf('a', '1')]).toEqual([undefined, FONT]);
  });

  it('are read as version 1 wrote them', () => {
    const files = [{ uri: 'a', format: 'atm', sounds: [{ member: 'file', choice: { kind: 'standIn' } }] }];
    const { choices } = choicesOver({ version: 1, files: [{ uri: 7 }, ...files] });
    expect([choices.formatOf('a'), choices.soundOf('a', 'file')]).toEqual(['atm', { kind: 'standIn' }]);
  });

  it.each([[null], ['text'], [{ version: 2, files: [{ uri: 'a', format: 'atm', sounds: [] }] }]])(
    'count as none if the storage holds %j',
    (stored) => expect(choicesOver(stored).choices.formatOf('a')).toBeUndefined(),
  );

  it('leave nothing behind when withdrawn', async () => {
    const { choices, stored } = choicesOver();
    await choices.setSound('a', '1', FONT);
    await choices.setSound('a', '1', undefined);
    expect(stored()).toEqual({ version: 1, files: [] });
  });

  it('follow a file to its new name', async () => {
    const { choices } = choicesOver();
    await choices.setSound('a', '1', BANK);
    await choices.copy('a', 'b');
    expect(choices.soundOf('b', '1')).toEqual(BANK);
  });

  it('forget the file chosen for longest ago', async () => {
    const files = Array.from({ length: 1000 }, (_, index) => ({
      uri: `${index}`,
      format: 'atm',
      sounds: [],
    }));
    const { choices } = choicesOver({ version: 1, files });
    await choices.setFormat('new', 'psx');
    expect(['new', '998', '999'].map((uri) => choices.formatOf(uri))).toEqual(['psx', 'atm', undefined]);
  });
});
