import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { expect, it, vi } from 'vitest';

const SOURCE = readFileSync(new URL('../rig/starter/starter.cjs', import.meta.url), 'utf8');

/** The files that the starter of `npm start` opens in a folder with these files. */
async function openedAmong(...names) {
  const executeCommand = vi.fn();
  const vscode = {
    workspace: {
      workspaceFolders: [{ uri: 'folder' }],
      fs: { readDirectory: async () => names.map((name) => [name]) },
    },
    window: { tabGroups: { all: [] } },
    Uri: { joinPath: (...parts) => parts.join('/') },
    commands: { executeCommand },
  };
  const exports = {};
  runInNewContext(SOURCE, { exports, require: () => vscode });
  await exports.activate();
  return executeCommand.mock.calls.map(([, file]) => file);
}

it('`npm start` opens the first example, and nothing in a folder of the user’s own', async () => {
  expect(await openedAmong('effects.ssar', 'first-light.sseq')).toEqual(['folder/first-light.sseq']);
  expect(await openedAmong('game.nds')).toEqual([]);
});
