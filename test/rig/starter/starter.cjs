// A file that is named at launch opens before our editor is registered, and gets the "binary file" placeholder.
// eslint-disable-next-line @typescript-eslint/no-require-imports -- VS Code loads extensions as CommonJS.
const vscode = require('vscode');

const EXAMPLE = 'first-light.sseq';

exports.activate = async () => {
  const folder = vscode.workspace.workspaceFolders?.at(0);
  if (!folder || vscode.window.tabGroups.all.some(({ tabs }) => tabs.some(({ input }) => input))) return;
  // The user may have gone on to a folder of their own.
  const entries = await vscode.workspace.fs.readDirectory(folder.uri);
  if (!entries.some(([name]) => name === EXAMPLE)) return;
  const example = vscode.Uri.joinPath(folder.uri, EXAMPLE);
  await vscode.commands.executeCommand('vscode.openWith', example, 'bytescore.editor', { preview: false });
};
