import { readFileSync } from 'node:fs';
import path from 'node:path';
import { FORMATS } from '../../core/files/registry';
import * as atm from '../../examples/build/atm';
import * as leapfrog from '../../examples/build/leapfrog';
import * as n64 from '../../examples/build/n64';
import * as nds from '../../examples/build/nds';
import * as psx from '../../examples/build/psx';
import * as saturn from '../../examples/build/saturn';
import { assembleText } from './assembly';
import { EXAMPLES } from './corpus';
import { referencePage } from './reference-page';

function assembleSource(fileName) {
  return assembleText(readFileSync(path.join(EXAMPLES, 'sources', fileName), 'utf8'), { fileName });
}

/** The committed files that are made from others, by their path from the project's root. */
export function generatedFiles() {
  const examples = [nds, saturn, psx, n64, leapfrog, atm].flatMap((family) =>
    Object.entries(family.buildExamples(assembleSource)),
  );
  return Object.fromEntries([
    ...examples.map(([name, bytes]) => [`examples/${name}`, bytes]),
    ...FORMATS.map((format) => [`docs/reference/${format.id}.md`, referencePage(format)]),
  ]);
}
