import type { WebviewApi } from 'vscode-webview';
import type { ToHost } from '../core/protocol/to-host';

export const hostApi: WebviewApi<unknown> = acquireVsCodeApi();

export function tellHost(message: ToHost): void {
  hostApi.postMessage(message);
}

export const appElement: HTMLElement = document.getElementById('app') ?? document.body;
