// Times changing and saving a large ROM in the real workbench.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { EditorPage } from '../rig/editor-page.mjs';
import { packageExtension, VSIX } from '../rig/project.mjs';
import { startWorkbench } from '../rig/workbench.mjs';
import { bigRom } from '../support/archives';
import { median, report } from './measure';

const RUNS = 5;
const ROM_BYTES = 256 << 20;
const FIRST_NOTE = 0x1e;

function procFile(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

/** The most memory that the extension host of the server with this profile has had. It needs Linux. */
function peakBytes(home) {
  const parentOf = (pid) => /PPid:\s*(\d+)/.exec(procFile(pid, 'status'))?.[1];
  const host = readdirSync('/proc').find(
    (pid) =>
      procFile(pid, 'cmdline').includes('extensionHost') && procFile(parentOf(pid), 'cmdline').includes(home),
  );
  return 1024 * /VmHWM:\s*(\d+)/.exec(procFile(host, 'status'))[1];
}

/** Runs in our page: milliseconds from a key press until the rows have changed. */
async function timeKey(list, key) {
  const before = list.textContent;
  const start = performance.now();
  list.dispatchEvent(new KeyboardEvent('keydown', { ...key, bubbles: true }));
  while (list.textContent === before) await new Promise((resolve) => setTimeout(resolve, 2));
  return performance.now() - start;
}

export async function benchRom() {
  packageExtension();
  const settings = { 'workbench.editorAssociations': { '*.nds': 'bytescore.anyFile' } };
  const workbench = await startWorkbench({
    vsix: VSIX,
    settings,
    files: { 'a-game.nds': bigRom(ROM_BYTES) },
  });
  const home = path.dirname(workbench.workspace);
  try {
    const editor = new EditorPage(await workbench.open('a-game.nds'));
    const times = { transposing: [], deleting: [], saving: [] };
    for (let run = 0; run < RUNS; run++) {
      // Each run deletes a note of three bytes, and the next one comes after a program change of two.
      await editor.goTo(FIRST_NOTE + 2 * run);
      await delay(1500);
      times.transposing.push(await editor.list.evaluate(timeKey, { key: 'ArrowUp', altKey: true }));
      await delay(1500);
      times.deleting.push(await editor.list.evaluate(timeKey, { key: 'Delete' }));
      await workbench.waitForDirty(true);
      const start = performance.now();
      await editor.list.press('ControlOrMeta+s');
      await workbench.waitForDirty(false);
      times.saving.push(performance.now() - start);
    }
    report('A 256 MB ROM: from transposing a note to the new view', median(times.transposing), 'ms', {
      atMost: 200,
    });
    report('  from deleting a command to the new view', median(times.deleting), 'ms', { atMost: 200 });
    report('  a save', median(times.saving.slice(1)), 'ms', { atMost: 3000 });
    report('  the first save, which also keeps the original', times.saving[0], 'ms', { atMost: 3000 });
    if (process.platform === 'linux')
      report(
        "  the extension host's peak memory",
        peakBytes(home) / statSync(workbench.pathOf('a-game.nds')).size,
        'x the ROM',
        { atMost: 3 },
      );
  } finally {
    await workbench.stop();
  }
}
