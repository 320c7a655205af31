import { expect, it } from 'vitest';
import { openFile } from '../../core/files/open-file';
import { corpusBytes, corpusFiles, describeSamples, memoryFolder, sample } from '../support/corpus';

const open = (name) => openFile({ name, bytes: corpusBytes(name) }, memoryFolder({}));

describeSamples('tracker saves', ['atm-tracker'], () => {
  it.each(corpusFiles(sample('atm-tracker'), /\.json$/))('%s gives the bytes of its export', async (name) => {
    const [save, header] = await Promise.all([name, name.replace(/json$/, 'h')].map(open));
    expect(save.diagnostics).toEqual([]);
    const [fromSave, exported] = [save, header].map(({ songs }) => songs[0].load());
    expect(fromSave.format.id).toBe(exported.format.id);
    expect(fromSave.bytes).toEqual(exported.bytes);
  });
});
