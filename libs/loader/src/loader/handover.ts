/**
 * Stands in for the promise of a batch function, and calls the base class's listener at once. So
 * our work on outcomes takes no extra promise job, and loads settle in npm `dataloader`'s order.
 */
export class Handover<T> {
  #value: T | undefined;
  #listener: ((value: T) => void) | undefined;

  resolve(value: T): void {
    if (this.#listener) this.#listener(value);
    else this.#value = value;
  }

  then(listener: (value: T) => void): this {
    if (this.#value === undefined) this.#listener = listener;
    else listener(this.#value);
    return this;
  }

  /** It never fails: a failed batch is handed over as a list of errors. */
  catch(): void {}
}
