/** Whole numbers as zigzag varints: most of a song's numbers then take one byte on the way to the page. */

export class NumberWriter {
  private bytes = new Uint8Array(4096);
  private size = 0;

  write(value: number): void {
    if (this.size + 8 > this.bytes.length) {
      const larger = new Uint8Array(2 * this.bytes.length);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    let rest = value < 0 ? -2 * value - 1 : 2 * value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.bytes[this.size++] = 0x80 | (rest % 0x80);
    this.bytes[this.size++] = rest;
  }

  writeNumbers(values: readonly number[]): void {
    this.write(values.length);
    for (const value of values) this.write(value);
  }

  writeList<Item>(items: readonly Item[], writeItem: (item: Item) => void): void {
    this.write(items.length);
    for (const item of items) writeItem(item);
  }

  finish(): Uint8Array {
    return this.bytes.slice(0, this.size);
  }
}

export class NumberReader {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  read(): number {
    let byte = this.bytes[this.at++];
    if (byte < 0x80) return (byte >> 1) ^ -(byte & 1);
    let value = byte & 0x7f;
    for (let scale = 0x80; byte >= 0x80; scale *= 0x80) {
      byte = this.bytes[this.at++];
      value += (byte & 0x7f) * scale;
    }
    return value % 2 === 1 ? -(value + 1) / 2 : value / 2;
  }

  readNumbers(): number[] {
    const values = new Array<number>(this.read());
    for (let index = 0; index < values.length; index++) values[index] = this.read();
    return values;
  }

  readList<Item>(readItem: () => Item): Item[] {
    const items = new Array<Item>(this.read());
    for (let index = 0; index < items.length; index++) items[index] = readItem();
    return items;
  }
}
