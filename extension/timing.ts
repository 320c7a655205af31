/** Lets the extension host handle whatever is waiting, for us and for other extensions. */
export function giveWay(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 0));
}

/** Runs an action once its requests have stopped coming for a while. */
export class Debouncer {
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly milliseconds: number,
    private readonly action: () => void,
  ) {}

  request(milliseconds = this.milliseconds): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.action, milliseconds);
  }

  dispose(): void {
    clearTimeout(this.timer);
  }
}

/** Runs tasks one after another. One that fails does not hold up the rest. */
export class TaskQueue {
  private last: Promise<unknown> = Promise.resolve();

  run<Result>(task: () => Result | PromiseLike<Result>): Promise<Result> {
    const result = this.last.then(task);
    this.last = result.catch(() => undefined);
    return result;
  }
}
