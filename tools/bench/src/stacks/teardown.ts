/** Collects what a run has started, and ends it in reverse order. */
export class Teardown {
  readonly #steps: (() => Promise<unknown>)[] = [];

  add(step: () => Promise<unknown>): void {
    this.#steps.push(step);
  }

  /** For what may be ended earlier. */
  nested(): Teardown {
    const inner = new Teardown();
    this.add(() => inner.run());
    return inner;
  }

  async run(): Promise<void> {
    for (const step of this.#steps.splice(0).reverse()) await step();
  }
}
