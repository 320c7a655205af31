import { describe, expect, it } from 'vitest';
import { buildEffectProgram } from '../../examples/build/saturn-effect';
import { buildToneBank } from '../../examples/build/saturn-tone-bank';
import { assembleText } from '../support/assembly';
import { exampleBytes } from '../support/corpus';
import { AUDIBLE, textOf, useWorkbench } from '../support/workbench';

const SINE = Array.from({ length: 100 }, (_, at) => Math.sin((Math.PI * at) / 50));
const session = useWorkbench({
  files: {
    // It has no dry level, so all that is heard of it has gone through the DSP.
    'wet.seq': assembleText(
      '.format saturn\n.resolution 48\n.tempo 1000000\nbank 0, 0, 0\nnote 0, 60, 127, 28800, 0\nend',
    ),
    'wet.ton': buildToneBank(
      [{ layers: [{ samples: SINE, loop: 'forward', dryLevel: 0, send: [0, 7] }] }],
      [[0xe0]],
    ),
    'wet.exb': buildEffectProgram('through', [{ send: 0, gain: 0.5, starts: true }, { toOutput: 0 }]),
    'plain.seq': exampleBytes('harbour-waltz.seq'),
    'plain.vab': exampleBytes('harbour-waltz.vab'),
  },
});
const press = (keys) => session.workbench.page.keyboard.press(keys);
const panelOf = (editor) => editor.view.getByRole('dialog', { name: 'Effects' });
const buttonOf = (editor, state) => editor.button(`Effects: ${state}`);

describe('effects', () => {
  it("run in the page's worklet, and are switched off and on while a song plays", async () => {
    const editor = await session.open('wet.seq');
    await buttonOf(editor, 'wet.exb').waitFor();
    await editor.button('Play').click();
    await expect.poll(() => editor.peak()).toBeGreaterThan(AUDIBLE);
    await press('Shift+D');
    await expect.poll(() => editor.peak()).toBe(0);
    await buttonOf(editor, 'off').click();
    await panelOf(editor).getByRole('checkbox').check();
    await expect.poll(() => editor.peak()).toBeGreaterThan(AUDIBLE);
    await press('Escape');
    await panelOf(editor).waitFor({ state: 'detached' });
  });

  it('have settings that are remembered for the file, until they are forgotten', async () => {
    let editor = await session.open('plain.seq');
    await buttonOf(editor, 'none').click();
    await press('ArrowDown');
    await panelOf(editor).getByLabel('Depth').press('End');
    await panelOf(editor).getByLabel('Reverb').selectOption('Space');
    await buttonOf(editor, 'space').waitFor();
    await session.workbench.closeEditors();

    editor = await session.open('plain.seq');
    await buttonOf(editor, 'space').click();
    await textOf(panelOf(editor).locator('.effect-value')).toBe('127');
    await panelOf(editor)
      .getByRole('button', { name: /^Forget/ })
      .click();
    await buttonOf(editor, 'none').waitFor();
  });
});
