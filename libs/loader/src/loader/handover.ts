/**
 * A promise that calls its one listener at once. Outcomes reach the base class through it, so our
 * work on them takes no extra promise job, and loads settle in the order of npm `dataloader`.
 */
export class Handover<T> implements PromiseLike<T> {
  #value: T | undefined;
  #listener: ((value: T) => void) | undefined;

  resolve(value: T): void {
    if (this.#listener) this.#listener(value);
    else this.#value = value;
  }

  then<Next = T>(onValue?: ((value: T) => Next | PromiseLike<Next>) | null): Promise<Next> {
    return new Promise((resolve) => {
      this.#listener = (value) => resolve(onValue ? onValue(value) : (value as unknown as Next));
      if (this.#value !== undefined) this.#listener(this.#value);
    });
  }
}
