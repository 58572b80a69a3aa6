/** Takes a slot, and calls `release` once to give it back. */
type Task = (release: () => void) => void;

interface Waiting {
  readonly task: Task;
  next?: Waiting;
}

/** Runs tasks in their order, and only so many at a time. */
export class Slots {
  #free: number;
  #first: Waiting | undefined;
  #last: Waiting | undefined;
  #isStarting = false;

  constructor(count: number) {
    this.#free = count;
  }

  run(task: Task): void {
    const waiting = { task };
    if (this.#last) this.#last.next = waiting;
    else this.#first = waiting;
    this.#last = waiting;
    this.#startWaiting();
  }

  readonly #release = (): void => {
    this.#free += 1;
    this.#startWaiting();
  };

  #startWaiting(): void {
    // Tasks that end at once would otherwise nest as deep as the line is long.
    if (this.#isStarting) return;
    this.#isStarting = true;
    while (this.#free > 0 && this.#first) {
      const { task, next } = this.#first;
      this.#first = next;
      if (!next) this.#last = undefined;
      this.#free -= 1;
      task(this.#release);
    }
    this.#isStarting = false;
  }
}
