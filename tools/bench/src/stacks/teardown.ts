/** Collects what a run has started, and ends it in reverse order. */
export class Teardown {
  readonly #steps: (() => Promise<unknown>)[] = [];
  #running = Promise.resolve();

  add(step: () => Promise<unknown>): void {
    this.#steps.push(step);
  }

  /** For what may be ended earlier. */
  nested(): Teardown {
    const inner = new Teardown();
    this.add(() => inner.run());
    return inner;
  }

  /** Calls take turns, so none returns while an earlier one is still ending something. */
  run(): Promise<void> {
    return (this.#running = this.#running.then(async () => {
      for (let step; (step = this.#steps.pop());) await step().catch(console.error);
    }));
  }
}
