// What npm runs when it installs a checkout or a git URL, or packs one: builds dist/.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { buildBundles, ROOT, runNpm } from './test/rig/project.mjs';

const { npm_config_cache: cache, npm_config_global_prefix: prefix, npm_package_name: name } = process.env;

/**
 * For `npm install -g GIT-URL`, npm installs its temporary clone's dependencies with `-g` still on. That installs none,
 * and puts a link to the clone where the package is about to be unpacked, so the package would vanish with the clone.
 * This script then runs twice, and the link is made a folder again on the second run, once that inner npm has ended.
 */
function undoLinkToClone() {
  const isInnerInstall = process.env._PACOTE_NO_PREPARE_ !== undefined;
  if (isInnerInstall || !cache || !prefix || !existsSync(cache)) return;
  const isClone = ROOT.startsWith(realpathSync(cache) + path.sep);
  const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!isClone || !existsSync(installed) || realpathSync(installed) !== ROOT) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

if (!existsSync(path.join(ROOT, 'node_modules/esbuild'))) {
  runNpm([
    'ci',
    '--global=false',
    '--location=project',
    `--prefix=${ROOT}`,
    '--include=dev',
    '--ignore-scripts',
  ]);
}
buildBundles();
undoLinkToClone();
