interface Queue<Note> {
  notes: Note[];
  /** The index of the oldest note that has not been taken. */
  head: number;
}

/** Notes that await their note offs, oldest first on each channel and key. */
export class KeyQueues<Note> {
  private readonly queues = new Map<number, Queue<Note>>();
  private readonly struck = new Set<number>();

  add(channel: number, key: number, note: Note): void {
    const id = (channel << 7) | key;
    const queue = this.queues.get(id);
    if (queue) queue.notes.push(note);
    else this.queues.set(id, { notes: [note], head: 0 });
    this.struck.add(id);
  }

  takeOldest(channel: number, key: number): Note | undefined {
    const id = (channel << 7) | key;
    const queue = this.queues.get(id);
    if (!queue) return undefined;
    const note = queue.notes[queue.head++];
    if (queue.head === queue.notes.length) this.queues.delete(id);
    return note;
  }

  /** Takes the newest notes for as long as they are wanted, of the keys that were struck since the last call. */
  takeNewest(isWanted: (note: Note) => boolean): Note[] {
    const taken: Note[] = [];
    for (const id of this.struck) {
      const { notes, head } = this.queues.get(id) ?? { notes: [], head: 0 };
      let kept = notes.length;
      while (kept > head && isWanted(notes[kept - 1])) kept--;
      for (const note of notes.splice(kept)) taken.push(note);
      if (kept === head) this.queues.delete(id);
    }
    this.struck.clear();
    return taken;
  }

  takeAll(): Note[] {
    const taken = [...this.queues.values()].flatMap(({ notes, head }) => notes.slice(head));
    this.queues.clear();
    return taken;
  }

  /** The keys that a channel has down, lowest first. */
  keysOf(channel: number): number[] {
    return [...this.queues.keys()]
      .flatMap((id) => (id >> 7 === channel ? id & 0x7f : []))
      .sort((a, b) => a - b);
  }
}
