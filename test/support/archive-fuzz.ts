import { expect } from 'vitest';
import { withFoundBank } from '../../core/files/banks';
import { planExtraction } from '../../core/files/extract';
import { openFile } from '../../core/files/open-file';
import { InputError } from '../../core/model/diagnostic';
import { memoryFolder } from './corpus';

/** Undefined if the input is refused. Any other error is a bug. */
export async function unlessRefused(action) {
  try {
    return await action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const bytesOf = async (entry) => (await unlessRefused(() => entry.load()))?.bytes;

async function expectRebuilds(archive, bytes) {
  expect(Buffer.compare(archive.rebuild(new Map()), bytes)).toBe(0);
  const [first] = archive.songs;
  const original = first && (await bytesOf(first));
  if (!original) return;
  const longer = new Uint8Array([...original, ...new Uint8Array(40)]);
  const rebuilt = await unlessRefused(() => archive.rebuild(new Map([[first.member, longer]])));
  if (!rebuilt || archive.diagnostics.length > 0 || !archive.members) return;
  const reopened = await openFile({ name: 'rebuilt', bytes: rebuilt }, memoryFolder({}), {
    format: archive.format,
  });
  expect(await bytesOf(reopened.songs[0])).toEqual(longer);
}

/** Whatever its bytes, a file is refused, or it can be listed, loaded, extracted, rebuilt and used as a bank. */
export async function expectOpensOrIsRefused(name, bytes) {
  const folder = memoryFolder({ [name]: bytes });
  const archive = await unlessRefused(() => openFile({ name, bytes }, folder));
  if (!archive) return;
  expect(new Set(archive.songs.map(({ id }) => id)).size).toBe(archive.songs.length);
  for (const entry of archive.songs.slice(0, 6)) {
    await unlessRefused(async () => {
      const song = await withFoundBank(entry.load(), name, folder);
      await song.format.banks?.fromFiles(song, [{ name, bytes }], folder);
    });
  }
  const plan = planExtraction(archive);
  expect(new Set(plan.map((file) => file.name.toLowerCase())).size).toBe(plan.length);
  for (const file of plan) await unlessRefused(() => file.read());
  if (archive.rebuild) await expectRebuilds(archive, bytes);
}
