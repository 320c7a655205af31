import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { writeBeside } from '../../../extension/files/local-disk';
import { scratchFolder } from '../../rig/workbench.mjs';

let folder, rom;
beforeEach(() => {
  folder = scratchFolder();
  rom = path.join(folder, 'game.nds');
  writeFileSync(rom, 'old');
});
afterEach(() => rmSync(folder, { recursive: true }));

describe('saving a large file', () => {
  it('leaves the old one whole, and nothing beside it, if it fails halfway', async () => {
    async function* untilTheDiskIsFull() {
      yield Buffer.from('n');
      await Promise.reject(new Error('No space is left.'));
    }
    await expect(writeBeside(rom, untilTheDiskIsFull())).rejects.toThrow('No space is left.');
    expect(readFileSync(rom, 'utf8')).toBe('old');
    expect(readdirSync(folder)).toEqual(['game.nds']);
  });

  it.skipIf(process.platform === 'win32')('goes through a link, and keeps the permissions', async () => {
    const link = path.join(folder, 'link.nds');
    symlinkSync(rom, link);
    chmodSync(rom, 0o640);
    await writeBeside(link, [Buffer.from('ne'), Buffer.from('w')]);
    expect(readFileSync(rom, 'utf8')).toBe('new');
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
    expect(statSync(rom).mode & 0o777).toBe(0o640);
  });
});
