import type { WebviewApi } from 'vscode-webview';
import type { ToHost } from '../core/protocol/to-host';
import type { ToPage } from '../core/protocol/to-page';

/** Defined by a script in the page's HTML, which keeps messages until then. Call it once. */
declare function takeEarlyMessages(): ToPage[];

export const hostApi: WebviewApi<unknown> = acquireVsCodeApi();

export function tellHost(message: ToHost): void {
  hostApi.postMessage(message);
}

export function listenToHost(receive: (message: ToPage) => void): void {
  window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => receive(data));
  for (const message of takeEarlyMessages()) receive(message);
}

export const appElement: HTMLElement = document.getElementById('app') ?? document.body;
