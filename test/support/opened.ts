import { withFoundBank } from '../../core/files/banks';
import { chooseSong } from '../../core/files/choose-song';
import { planExtraction } from '../../core/files/extract';
import { openFile } from '../../core/files/open-file';
import { EMPTY_FOLDER } from '../../core/model/archive';
import { memoryFolder, sha256 } from './corpus';
import { renderNative } from './render';

export const openBytes = (bytes, name = 'file', options = {}) =>
  openFile({ name, bytes }, EMPTY_FOLDER, options);

/** What extraction would write, by name. */
export function extracted(archive, options = {}) {
  return Object.fromEntries(planExtraction(archive, options).map((file) => [file.name, file.read()]));
}

/** A song of one of some files, with whatever bank it finds among the others. */
export async function songAmong(files, name, wanted = undefined) {
  const folder = memoryFolder(files);
  const archive = await openFile({ name, bytes: files[name] }, folder);
  return withFoundBank(chooseSong(archive, wanted).load(), name, folder);
}

export const soundOf = (song, samples = 20_000) => sha256(renderNative(song, samples).raw);
