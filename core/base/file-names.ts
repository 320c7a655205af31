/** A file name without its last extension. */
export function baseName(fileName: string): string {
  return fileName.replace(/(?<=.)\.[^.]*$/, '');
}

/** Lower case, without the dot; empty if there is none. */
export function extensionOf(fileName: string): string {
  return fileName.slice(baseName(fileName).length + 1).toLowerCase();
}

/** The name among `names` that equals `wanted`, exactly if possible and else in any letter case. */
export function findName(names: readonly string[], wanted: string): string | undefined {
  return names.includes(wanted) ? wanted : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
}

/** A name parted before its first dot: "song" and ".1.swar". */
export function splitAtFirstDot(name: string): [stem: string, suffix: string] {
  const dot = name.indexOf('.');
  return dot < 0 ? [name, ''] : [name.slice(0, dot), name.slice(dot)];
}
