import { writeFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Dialogs } from '../rig/dialogs.mjs';
import { EditorPage } from '../rig/editor-page.mjs';
import { assembleText } from '../support/assembly';
import { useWorkbench } from '../support/workbench';

const tune = (mark) => assembleText(`Tune:\nvolume ${mark}\ncn4 100, 96\njump Tune\n`);
const MARK = 0x1c;
/** An undo with nothing to undo has no effect to wait for. */
const SETTLE_MS = 350;
const session = useWorkbench({ files: { 'a-model.sseq': tune(0), 'a-keys.sseq': tune(0) } });

/** A file whose every state has a number of its own, as the volume of its first command. */
class MarkedFile {
  marks = 0;

  constructor(name, editor) {
    Object.assign(this, { name, editor, workbench: session.workbench });
  }

  shown = async () => Number(/volume (\d+)/.exec(await this.editor.row(MARK).textContent())[1]);
  onDisk = () => session.read(this.name)[MARK + 1];
  isDirty = async () => (await this.workbench.page.locator('.tab.active.dirty').count()) > 0;

  async press(keys) {
    await this.editor.list.press(`ControlOrMeta+${keys}`);
    await delay(SETTLE_MS);
  }

  async edit() {
    const mark = (this.marks = (this.marks % 127) + 1);
    await this.editor.goTo(MARK);
    await this.editor.type(`volume ${mark}`);
    await expect.poll(this.shown).toBe(mark);
  }

  undo = () => this.press('z');
  redo = () => this.press('Shift+z');

  async save() {
    await this.editor.list.press('ControlOrMeta+s');
    const overwrite = new Dialogs(this.workbench)
      .notification('was not saved')
      .getByRole('button', { name: 'Overwrite' });
    await expect
      .poll(async () => {
        if (await overwrite.isVisible()) await overwrite.click();
        return !(await this.isDirty()) && (await this.shown()) === this.onDisk();
      })
      .toBe(true);
  }

  async revert() {
    await this.workbench.command('File: Revert File');
    await expect.poll(this.shown).toBe(this.onDisk());
  }

  async change() {
    writeFileSync(this.workbench.pathOf(this.name), tune((this.marks = (this.marks % 127) + 1)));
    await expect
      .poll(async () => (await this.isDirty()) || (await this.shown()) === this.onDisk())
      .toBe(true);
    await delay(SETTLE_MS);
  }

  async reload() {
    const [shown, isDirty] = [await this.shown(), await this.isDirty()];
    if (isDirty) await this.workbench.waitForBackup();
    await this.workbench.reload();
    this.editor = new EditorPage(this.workbench.view);
    await expect.poll(this.shown).toBe(shown);
  }
}

/** Each of these once showed a clean tab over bytes that were not on disk. */
const KNOWN_TRAPS = [
  'edit save undo edit save',
  'edit change undo revert',
  'edit save undo edit revert undo redo',
  'edit reload edit undo',
];

describe('a tab', () => {
  it(
    'is dirty whenever its bytes differ from the disk',
    async () => {
      const runs = Number(process.env.FUZZ_RUNS ?? 1);
      const steps = [
        'edit',
        'edit',
        'edit',
        'undo',
        'undo',
        'undo',
        'redo',
        'redo',
        'save',
        'save',
        'revert',
        'change',
      ];
      const step = fc.oneof(
        { weight: 24, arbitrary: fc.constantFrom(...steps) },
        { weight: 1, arbitrary: fc.constant('reload') },
      );
      const series = [
        ...KNOWN_TRAPS.join(' ').split(' '),
        ...fc.sample(step, { seed: runs, numRuns: 20 * runs }),
      ];
      const file = new MarkedFile('a-model.sseq', await session.open('a-model.sseq'));
      for (const [index, name] of series.entries()) {
        await file[name]();
        const isSafe = async () => (await file.shown()) === file.onDisk() || (await file.isDirty());
        await expect.poll(isSafe, { message: series.slice(0, index + 1).join(' ') }).toBe(true);
      }
    },
    180_000 * Number(process.env.FUZZ_RUNS ?? 1),
  );
});

describe('keys', () => {
  it('are known by their place on a Russian layout, and undo only the text of a text box', async () => {
    const file = new MarkedFile('a-keys.sseq', await session.open('a-keys.sseq'));
    const devtools = await file.workbench.page.context().newCDPSession(file.workbench.page);
    const press = async (key, letter, modifiers = 0) => {
      const event = { key, code: `Key${letter}`, windowsVirtualKeyCode: letter.charCodeAt(0), modifiers };
      for (const type of ['rawKeyDown', 'keyUp'])
        await devtools.send('Input.dispatchKeyEvent', { type, ...event });
    };
    await file.edit();
    const box = file.editor.view.getByRole('textbox', { name: 'Go to an offset or label' });
    await box.fill('');
    await box.pressSequentially('ж');
    await press('я', 'Z', process.platform === 'darwin' ? 4 : 2);
    await expect.poll(() => box.inputValue()).toBe('');

    await file.editor.list.focus();
    const loop = file.editor.view.locator('vscode-button[aria-label=Loop] button');
    const before = await loop.getAttribute('aria-pressed');
    await press('д', 'L');
    await expect.poll(() => loop.getAttribute('aria-pressed')).not.toBe(before);
    await file.save();
    expect(file.onDisk()).toBe(1);
  });
});
