/** The file that holds a user's names for what is in another. It lies beside that one. */
export function namesFileOf(fileName: string): string {
  return `${fileName}.names.json`;
}
