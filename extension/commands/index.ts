import * as vscode from 'vscode';
import type { HostAction } from '../../core/protocol/to-host';
import { PAGE_COMMANDS } from '../../core/protocol/to-page';
import { reportingErrors } from '../notify';
import type { Services } from '../services';
import { assembleText, newSequence, openAssembly, preview, showTextView } from './assembly';
import { chooseBank } from './choose-bank';
import { compareCommitted, compareSaved, compareWith } from './compare';
import { openExample } from './examples';
import { exportFiles } from './export';
import { midiForm, wavForm } from './export-options';
import { extractAll, extractSong, replaceSong } from './members';
import { chooseFormat, open, reopenInDefaultEditor } from './opening';
import { pageFor, type Target } from './subject';

/** `selected` are the files selected in the Explorer, if the command came from there. */
type Handler = (services: Services, target: Target, selected: readonly vscode.Uri[]) => Promise<void>;

/** What a page can ask for too. */
const ACTIONS: Readonly<Record<HostAction, Handler>> = {
  chooseBank,
  chooseFormat,
  exportMidi: (services, target, selected) => exportFiles(services, midiForm(), target, selected),
  exportWav: (services, target, selected) => exportFiles(services, wavForm(), target, selected),
  extractSong,
  extractAll: (services, target, selected) => extractAll(services, selected.length > 0 ? selected : [target]),
  replaceSong,
  openAssembly,
  compareWith,
  compareCommitted,
  reopenInDefaultEditor,
};

const HANDLERS: Readonly<Record<string, Handler>> = {
  ...ACTIONS,
  open: (services, _target, selected) => open(services, selected),
  assemble: assembleText,
  preview,
  newSequence,
  compareSaved,
};

const isUri = (value: unknown): value is vscode.Uri => value instanceof vscode.Uri;

function register(name: string, run: (...args: unknown[]) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(`bytescore.${name}`, (...args: unknown[]) =>
    reportingErrors(() => run(...args)),
  );
}

/** Menus pass the file that was clicked, and the Explorer's then all that are selected. */
function invoke(services: Services, handler: Handler, clicked: unknown, selection: unknown): Promise<void> {
  const target = isUri(clicked) ? clicked : undefined;
  const selected = (Array.isArray(selection) && selection.length > 0 ? selection : [target]).filter(isUri);
  return handler(services, target, selected);
}

export function registerCommands(services: Services): vscode.Disposable {
  return vscode.Disposable.from(
    ...Object.entries(HANDLERS).map(([name, handler]) =>
      register(name, (clicked, selection) => invoke(services, handler, clicked, selection)),
    ),
    ...PAGE_COMMANDS.map((command) =>
      register(command, () => pageFor(services, undefined).post({ type: 'command', command })),
    ),
    register('openExample', (name) => openExample(services, name)),
    register('openSourceSong', (source, array) => {
      if (!isUri(source) || typeof array !== 'string')
        throw new TypeError('Expected a URI and the name of an array.');
      return showTextView({ source, array });
    }),
    services.pages.onDidAct(({ page, action }) => reportingErrors(() => ACTIONS[action](services, page, []))),
  );
}
