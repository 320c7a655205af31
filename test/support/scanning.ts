export function scannedBy({ scanners: [scanner] }, bytes) {
  return scanner.finds(bytes, scanner.candidates(bytes, 0, bytes.length));
}
