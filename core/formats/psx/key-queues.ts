interface Queue<Note> {
  notes: Note[];
  /** The index of the oldest note that has not been taken. */
  head: number;
}

/** Notes that await their note offs, oldest first on each channel and key. */
export class KeyQueues<Note> {
  private readonly queues = new Map<number, Queue<Note>>();

  add(channel: number, key: number, note: Note): void {
    const queue = this.queues.get((channel << 7) | key);
    if (queue) queue.notes.push(note);
    else this.queues.set((channel << 7) | key, { notes: [note], head: 0 });
  }

  takeOldest(channel: number, key: number): Note | undefined {
    const queue = this.queues.get((channel << 7) | key);
    if (!queue) return undefined;
    const note = queue.notes[queue.head++];
    if (queue.head === queue.notes.length) this.queues.delete((channel << 7) | key);
    return note;
  }

  /** Takes the newest notes of every key for as long as they are wanted. */
  takeNewest(isWanted: (note: Note) => boolean): Note[] {
    const taken: Note[] = [];
    for (const [id, { notes, head }] of this.queues) {
      let kept = notes.length;
      while (kept > head && isWanted(notes[kept - 1])) kept--;
      for (const note of notes.splice(kept)) taken.push(note);
      if (kept === head) this.queues.delete(id);
    }
    return taken;
  }

  /** The keys that a channel has down, lowest first. */
  keysOf(channel: number): number[] {
    return [...this.queues.keys()]
      .flatMap((id) => (id >> 7 === channel ? id & 0x7f : []))
      .sort((a, b) => a - b);
  }
}
