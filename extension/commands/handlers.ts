import * as vscode from 'vscode';
import type { CommandName, FileCommand } from '.';
import type { HostAction } from '../../core/protocol/to-host';
import { PAGE_COMMANDS, type PageCommand } from '../../core/protocol/to-page';
import { exportBankAsSoundFont, exportSamples } from '../instruments/exports';
import type { Services } from '../services';
import { assembleText, newSequence, openAssembly, preview, showTextView } from './assembly';
import { exportCHeader } from './c-header';
import { chooseBank } from './choose-bank';
import { compareCommitted, compareSaved, compareWith } from './compare';
import { openExample } from './examples';
import { exportFiles } from './export';
import { midiForm, wavForm } from './export-options';
import { openManual } from './manual';
import { extractAll, extractSong } from './members';
import { exportPatch, showCheck } from './modding';
import { addSong, removeSong, renameSong, replaceSong } from './song-changes';
import { chooseFormat, open, reopenInDefaultEditor } from './opening';
import { pageFor, type Target } from './subject';

/** `selected` are the files selected in the Explorer, if the command came from there. */
type Handler = (services: Services, target: Target, selected: readonly vscode.Uri[]) => Promise<void>;

/** What a page can ask for too. */
export const ACTIONS: Readonly<Record<HostAction, Handler>> = {
  chooseBank: async (services, target) =>
    pageFor(services, target).file.importView
      ? (await import('../import/choose-bank')).chooseImportBank(services, target)
      : chooseBank(services, target),
  chooseFormat,
  exportMidi: (services, target, selected) => exportFiles(services, midiForm(), target, selected),
  exportMidiAndSoundFont: (services, target, selected) =>
    exportFiles(services, midiForm(true), target, selected),
  exportWav: (services, target, selected) => exportFiles(services, wavForm(), target, selected),
  exportCHeader,
  exportSoundFont: exportBankAsSoundFont,
  exportSamples,
  extractSong,
  extractAll: (services, target, selected) => extractAll(services, selected.length > 0 ? selected : [target]),
  replaceSong,
  addSong,
  renameSong,
  removeSong,
  checkArchive: showCheck,
  exportPatch,
  importMidi: async (services, target) => (await import('../import/opening')).importMidi(services, target),
  saveImport: async (services, target) =>
    (await import('../import/saving')).saveImport(services, target, false),
  saveImportAs: async (services, target) =>
    (await import('../import/saving')).saveImport(services, target, true),
  openAssembly,
  compareWith,
  compareCommitted,
  reopenInDefaultEditor,
};

const HANDLERS: Readonly<Record<HostAction | FileCommand, Handler>> = {
  ...ACTIONS,
  open: (services, _target, selected) => open(services, selected),
  assemble: assembleText,
  preview,
  newSequence,
  compareSaved,
  openManual,
};

const isUri = (value: unknown): value is vscode.Uri => value instanceof vscode.Uri;

/** Menus pass the file that was clicked, and the Explorer's then all that are selected. */
function invoke(services: Services, handler: Handler, clicked: unknown, selection: unknown): Promise<void> {
  const target = isUri(clicked) ? clicked : undefined;
  const selected = (Array.isArray(selection) && selection.length > 0 ? selection : [target]).filter(isUri);
  return handler(services, target, selected);
}

function isPageCommand(name: CommandName): name is PageCommand {
  return PAGE_COMMANDS.some((command) => command === name);
}

export async function runCommand(
  services: Services,
  name: CommandName,
  [first, second]: unknown[],
): Promise<void> {
  if (isPageCommand(name)) {
    pageFor(services, undefined).post({ type: 'command', command: name });
  } else if (name === 'openExample') {
    await openExample(services, first);
  } else if (name === 'openSourceSong') {
    if (!isUri(first) || typeof second !== 'string')
      throw new TypeError('Expected a URI and the name of an array.');
    await showTextView({ source: first, array: second });
  } else {
    await invoke(services, HANDLERS[name], first, second);
  }
}
