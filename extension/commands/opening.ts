import * as vscode from 'vscode';
import { CONTAINERS, FORMATS } from '../../core/files/registry';
import { InputError } from '../../core/model/diagnostic';
import { SequenceDocument } from '../document/sequence-document';
import { openInEditor } from '../editor/view-types';
import { answerTo } from '../notify';
import type { Services } from '../services';
import { type Offer, pickOffer, separator } from './pick-files';
import { pageFor, type Target } from './subject';

/** The file of the active tab, unless we show it already. VS Code's binary placeholder counts as text. */
function activeFile({ pages }: Services): vscode.Uri | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const hasFile = input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom;
  return hasFile && !pages.active && input.uri.scheme !== 'untitled' ? input.uri : undefined;
}

export async function open(services: Services, selected: readonly vscode.Uri[]): Promise<void> {
  const active = activeFile(services);
  const ask = (): Promise<vscode.Uri[]> =>
    answerTo(vscode.window.showOpenDialog({ title: 'Open in Bytescore', canSelectMany: true }));
  for (const uri of selected.length > 0 ? selected : active ? [active] : await ask()) await openInEditor(uri);
}

export async function reopenInDefaultEditor(services: Services, target: Target): Promise<void> {
  const page = pageFor(services, target);
  const { viewColumn } = services.pages.panelOf(page) ?? {};
  await vscode.commands.executeCommand('vscode.openWith', page.file.location, 'default', {
    viewColumn,
    preview: false,
  });
  services.pages.panelOf(page)?.dispose();
}

export async function chooseFormat(services: Services, target: Target): Promise<void> {
  const { file } = pageFor(services, target);
  if (!(file instanceof SequenceDocument)) throw new InputError('The text itself says which format it is.');
  const current = services.choices.formatOf(file.uri.toString());
  const offer = (label: string, id?: string): Offer<string | undefined> => ({
    label,
    description: [id, id === current && 'in use'].filter(Boolean).join(' · '),
    take: () => id,
  });
  const offers = [
    offer('$(search) Detect from the content'),
    separator('sequences'),
    ...FORMATS.map(({ name, id }) => offer(name, id)),
    separator('archives'),
    ...CONTAINERS.map(({ name, id }) => offer(name, id)),
  ];
  await file.setFormat(await pickOffer(offers, `Format of ${file.name}`));
}
