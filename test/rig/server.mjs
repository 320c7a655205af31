import { spawn, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { installServer } from './downloads.mjs';
import { ROOT, runProgram } from './project.mjs';

const QUIET_SETTINGS = {
  'files.autoSave': 'off',
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'git.openRepositoryInParentFolders': 'never',
  'chat.commandCenter.enabled': false,
  'chat.disableAIFeatures': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
};

/** A folder under `home` with a copy of the examples. Files already there are kept. */
export function examplesWorkspace(home) {
  const workspace = path.join(home, 'examples');
  const filter = (source) => source !== path.join(ROOT, 'examples/build');
  cpSync(path.join(ROOT, 'examples'), workspace, { recursive: true, force: false, filter });
  return workspace;
}

function endTree(child) {
  if (child.exitCode !== null) return;
  if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
  else process.kill(-child.pid, 'SIGKILL');
}

/**
 * Starts a VS Code server on loopback, with its profile under `home` and `vsix`, one package or several, installed.
 * With a `token`, only a browser that has it is served. `release` is one that `installServer` knows.
 */
export async function startServer({ home, vsix = [], settings = {}, token, trust = false, release }) {
  const { node, script } = installServer(release);
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}' };
  const folders = { 'server-data': 'data', 'user-data': 'user', extensions: 'extensions' };
  const base = [
    script,
    ...Object.entries(folders).flatMap(([flag, name]) => [`--${flag}-dir`, path.join(home, name)]),
  ];
  const settingsFile = path.join(home, 'user/User/settings.json');
  mkdirSync(path.dirname(settingsFile), { recursive: true });
  if (!existsSync(settingsFile))
    writeFileSync(settingsFile, JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
  const installs = [vsix].flat().flatMap((file) => ['--install-extension', file]);
  if (installs.length > 0) runProgram(node, [...base, ...installs, '--force'], { env, stdio: 'pipe' });

  const flags = [
    ...['--host', '127.0.0.1', '--port', '0', '--telemetry-level', 'off'],
    ...(token ? ['--connection-token', token] : ['--without-connection-token']),
    ...(trust ? [] : ['--disable-workspace-trust']),
  ];
  const child = spawn(node, [...base, ...flags], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const stop = () => {
    process.off('exit', stop);
    endTree(child);
  };
  process.on('exit', stop);
  const port = await new Promise((resolve, reject) => {
    child.on('exit', (status) => reject(new Error(`The VS Code server ended with status ${status}`)));
    child.stdout.on('data', (output) => {
      const listening = /listening on (\d+)/.exec(output);
      if (listening) resolve(listening[1]);
    });
  });

  const remotePath = (local) => `/${local.replaceAll(path.sep, '/').replace(/^\//, '')}`;
  return {
    stop,
    uriOf: (local) => `vscode-remote://127.0.0.1:${port}${remotePath(local)}`,
    /** `payload` holds the workbench's start-up options, such as `extensionDevelopmentPath`. */
    urlOf(workspace, payload = {}) {
      const query = { folder: remotePath(workspace), payload: JSON.stringify(Object.entries(payload)) };
      return `http://127.0.0.1:${port}/?${new URLSearchParams({ ...query, ...(token && { tkn: token }) })}`;
    },
  };
}
