import { describe, expect, it } from 'vitest';
import { writeWhole } from '../../../extension/files/write-whole';

const OLD = [1, 2, 3, 4];
const NEW = [5, 6, 7, 8, 9];

/** `faults` maps "write song", "write spare" or "move" to how it fails. */
function disk(files, faults = {}) {
  const handle = (name) => ({
    name,
    read: async () => files[name] && Uint8Array.from(files[name]),
    async write(bytes) {
      const fault = faults[`write ${name}`];
      if (fault !== 'refused') files[name] = [...(fault ? bytes.subarray(0, 2) : bytes)];
      if (fault) throw new Error(`Writing was ${fault}.`);
    },
    delete: async () => void delete files[name],
    async moveToTarget() {
      if (faults.move) throw new Error('Moving failed.');
      files.song = files[name];
      delete files[name];
    },
  });
  return (bytes) => writeWhole(handle('song'), handle('spare'), Uint8Array.from(bytes));
}

describe('writeWhole', () => {
  it.each([[{}], [{ song: OLD }]])('leaves only the new file, starting from %j', async (start) => {
    const files = { ...start };
    await disk(files)(NEW);
    expect(files).toEqual({ song: NEW });
  });

  it('does not touch a file that already holds the bytes', async () => {
    const files = { song: OLD };
    await disk(files, { 'write song': 'cut short', 'write spare': 'cut short' })(OLD);
    expect(files).toEqual({ song: OLD });
  });

  it.each([
    [{ 'write spare': 'cut short' }],
    [{ 'write song': 'cut short' }],
    [{ 'write song': 'refused', move: true }],
  ])('keeps the old file whole after %j', async (faults) => {
    const files = { song: OLD };
    await expect(disk(files, faults)(NEW)).rejects.toThrow(/^Writing was [a-z ]+\.$/);
    expect(files).toEqual({ song: OLD });
  });

  it('leaves nothing of a new file that is cut short', async () => {
    const files = {};
    await expect(disk(files, { 'write song': 'cut short' })(NEW)).rejects.toThrow('cut short');
    expect(files).toEqual({});
  });

  it('says where the old bytes are if they cannot be put back', async () => {
    const files = { song: OLD };
    const write = disk(files, { 'write song': 'cut short', move: true });
    await expect(write(NEW)).rejects.toThrow('The old contents of song are in spare.');
    expect(files.spare).toEqual(OLD);
  });
});
