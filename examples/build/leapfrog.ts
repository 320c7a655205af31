export function buildExamples(
  assembleSource: (sourceFileName: string) => Uint8Array,
): Record<string, Uint8Array> {
  return { 'lily-pad.syn': assembleSource('lily-pad.bsasm') };
}
