import type { Format } from '../../model/format';

/** The extension, with its dot, for a format's assembly text. */
export function textExtensionOf(format: Format): string {
  return format.dialect.textExtensions?.at(0) ?? '.bsasm';
}
