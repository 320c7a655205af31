import { describe, it } from 'vitest';
import { expectPlaying, textOf, useWorkbench } from '../support/workbench';

const session = useWorkbench({
  trust: true,
  settings: { 'security.workspace.trust.startupPrompt': 'never' },
});

describe('an untrusted workspace', () => {
  it('opens and plays a song with its bank', async () => {
    await textOf(session.workbench.page.locator('.statusbar')).toContain('Restricted Mode');
    const editor = await session.open('first-light.sseq');
    await textOf(editor.view.locator('.sound')).toContain('first-light.sbnk');
    await editor.button('Play').click();
    await expectPlaying(editor);
  });
});
