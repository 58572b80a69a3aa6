/** A batch function or a value cache took longer than it may. */
export class TimeoutError extends Error {
  override readonly name = 'TimeoutError';
}
