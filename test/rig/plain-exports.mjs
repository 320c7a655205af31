import { ROOT } from './project.mjs';

const CORE = `${ROOT.replaceAll('\\', '/')}/core/`;

/** Its text runs at the end of a module, so it can use nothing of this file. */
function settle(exports) {
  // In a cycle of imports, a re-export may have no value yet.
  for (const [name, value] of Object.entries(exports))
    if (value !== undefined) Object.defineProperty(exports, name, { value });
  // That leaves V8 with a slow dictionary, which it lays out anew once the object is read as a prototype.
  function Heir() {}
  Heir.prototype = exports;
  const heir = new Heir();
  for (let reads = 0; reads < 10; reads++) void heir.absent;
}

/**
 * Vitest reads every import through a getter, which makes the sequencers up to three times as slow as in the bundles.
 * No export of the core ever changes, so this plugin makes them plain properties, as esbuild.mjs does.
 */
export const plainExports = {
  name: 'plain-exports',
  enforce: 'post',
  transform: (code, id) =>
    id.startsWith(CORE) ? { code: `${code}\n;(${settle})(__vite_ssr_exports__);`, map: null } : undefined,
};
