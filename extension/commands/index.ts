import * as vscode from 'vscode';
import { HOST_ACTIONS } from '../../core/protocol/to-host';
import { PAGE_COMMANDS } from '../../core/protocol/to-page';
import { reportingErrors } from '../notify';
import type { Services } from '../services';

const FILE_COMMANDS = ['open', 'assemble', 'preview', 'newSequence', 'compareSaved', 'openManual'] as const;
export type FileCommand = (typeof FILE_COMMANDS)[number];

const COMMANDS = [
  ...HOST_ACTIONS,
  ...PAGE_COMMANDS,
  ...FILE_COMMANDS,
  'openExample',
  'openSourceSong',
] as const;
export type CommandName = (typeof COMMANDS)[number];

export function registerCommands(services: Services): vscode.Disposable {
  return vscode.Disposable.from(
    ...COMMANDS.map((name) =>
      vscode.commands.registerCommand(`bytescore.${name}`, (...args: unknown[]) =>
        reportingErrors(async () => (await import('./handlers')).runCommand(services, name, args)),
      ),
    ),
    services.pages.onDidAct(({ page, action }) =>
      reportingErrors(async () => (await import('./handlers')).ACTIONS[action](services, page, [])),
    ),
  );
}
