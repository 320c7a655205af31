// A file that is named at launch opens before our editor is registered, and gets the "binary file" placeholder.
// eslint-disable-next-line @typescript-eslint/no-require-imports -- VS Code loads extensions as CommonJS.
const vscode = require('vscode');

exports.activate = async () => {
  const folder = vscode.workspace.workspaceFolders?.at(0);
  if (!folder || vscode.window.tabGroups.all.some(({ tabs }) => tabs.some(({ input }) => input))) return;
  const example = vscode.Uri.joinPath(folder.uri, 'first-light.sseq');
  await vscode.commands.executeCommand('vscode.openWith', example, 'bytescore.editor', { preview: false });
};
