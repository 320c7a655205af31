// `npm run generate`: writes the example files and the reference pages.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { generatedFiles } from '../support/generated';
import { ROOT } from './project.mjs';

export function main() {
  for (const [name, content] of Object.entries(generatedFiles())) {
    mkdirSync(path.dirname(path.join(ROOT, name)), { recursive: true });
    writeFileSync(path.join(ROOT, name), content);
  }
}
