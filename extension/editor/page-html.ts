import * as vscode from 'vscode';

/** The workbench delivers messages 200 ms into the loading of a page, whether or not its module has run. */
const KEEP_EARLY_MESSAGES = `{
  const kept = [];
  const keep = ({ data }) => kept.push(data);
  addEventListener('message', keep);
  window.takeEarlyMessages = () => (removeEventListener('message', keep), kept.splice(0));
}`;

/**
 * Gives a webview the editor's page, with nothing in its reach but our own bundles. The `family` of formats that it
 * is likely to need is fetched along with it.
 */
export function loadPage(
  webview: vscode.Webview,
  extensionUri: vscode.Uri,
  family: string | undefined,
): void {
  const dist = vscode.Uri.joinPath(extensionUri, 'dist');
  const attribute = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString().replaceAll('"', '%22');
  const nonce = crypto.randomUUID();
  const policy = [
    "default-src 'none'",
    // A worklet cannot carry a nonce, and the SoundFont player decodes Vorbis with WebAssembly.
    `script-src 'nonce-${nonce}' ${webview.cspSource} 'wasm-unsafe-eval'`,
    `style-src ${webview.cspSource}`,
    `font-src ${webview.cspSource}`,
  ].join('; ');

  const script = (name: string): string =>
    `<script type="module" nonce="${nonce}" src="${attribute(name)}"></script>`;

  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Bytescore</title>
    <script nonce="${nonce}">${KEEP_EARLY_MESSAGES}</script>
    <link rel="stylesheet" href="${attribute('webview.css')}">
  </head>
  <body>
    <div id="app" data-worklet="${attribute('worklet.js')}" data-sound-font-worklet="${attribute('worklet-soundfont.js')}"></div>
    ${script('webview.js')}
    ${family === undefined ? '' : script(`formats/${family}.js`)}
  </body>
</html>`;
}
