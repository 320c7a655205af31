// The lint rule that holds floors.mjs.
import path from 'node:path';
import { FLOORS, FORMAT_PARTS, KNOWS_FORMATS } from '../../floors.mjs';
import { ROOT } from './project.mjs';

/** Where a path from the project's root stands, or undefined if that is on no floor. */
function placeOf(file) {
  for (const [depth, folders] of FLOORS.entries()) {
    for (const pattern of folders) {
      const [, folder, part = 'index'] =
        new RegExp(`^(${pattern.replace('*', '[^/]+')})(?:/([^/.]+)|$)`).exec(file) ?? [];
      if (folder) return { depth, folder, part: pattern.endsWith('*') ? part : undefined };
    }
  }
  return undefined;
}

export function faultOfFile(file) {
  const place = placeOf(file);
  if (!place) return 'This file is on none of the floors in floors.mjs.';
  if (place.part && !FORMAT_PARTS.includes(place.part))
    return `A format has no part named "${place.part}". Its parts are ${FORMAT_PARTS.join(', ')}.`;
  return undefined;
}

export function faultOfImport(file, imported) {
  const [from, to] = [placeOf(file), placeOf(imported)];
  if (!from || !to) return undefined;
  if (from.folder === to.folder) {
    const upward = FORMAT_PARTS.indexOf(to.part) < FORMAT_PARTS.indexOf(from.part);
    return upward ? `A format's ${from.part} may not import its ${to.part}, which is above it.` : undefined;
  }
  if (to.depth <= from.depth) return `${from.folder} may not import ${to.folder}, which is not below it.`;
  if (to.part && (from.folder !== KNOWS_FORMATS || to.part !== 'index'))
    return `Only ${KNOWS_FORMATS} imports a format, and only through its index.`;
  return undefined;
}

export const floors = {
  create(context) {
    const file = path.relative(ROOT, context.filename).replaceAll(path.sep, '/');
    const report = (node, message) => message && context.report({ node, message });
    return {
      Program: (node) => report(node, faultOfFile(file)),
      'ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration'(
        node,
      ) {
        const source = node.source?.value;
        if (source?.startsWith('.')) report(node, faultOfImport(file, path.posix.join(file, '..', source)));
      },
    };
  },
};
