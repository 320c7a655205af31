import type { Format } from '../../model/format';
import { FORMAT } from './directives';

/** The text that a new sequence starts from. */
export function templateText(format: Format): string {
  return `${FORMAT.mnemonic} ${format.id}\n\n${format.dialect.template.replace(/^\n+/, '').trimEnd()}\n`;
}
