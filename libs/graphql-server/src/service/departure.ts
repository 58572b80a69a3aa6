/** Says that an answer is no longer wanted: an `AbortController` without the cost of making one. */
export class Departure {
  #hasLeft = false;
  #listeners: Set<() => void> | undefined;
  #controller: AbortController | undefined;

  get hasLeft(): boolean {
    return this.#hasLeft;
  }

  /** Made on first use, as most requests need none. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#hasLeft) this.#controller.abort();
    return this.#controller.signal;
  }

  /** Calls the listener at once if it is too late. Returns the function that stops listening. */
  onLeave(listener: () => void): () => void {
    if (this.#hasLeft) listener();
    else (this.#listeners ??= new Set()).add(listener);
    return () => void this.#listeners?.delete(listener);
  }

  leave(): void {
    if (this.#hasLeft) return;
    this.#hasLeft = true;
    this.#controller?.abort();
    for (const listener of this.#listeners ?? []) listener();
    this.#listeners = undefined;
  }
}
