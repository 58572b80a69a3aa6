/** Settles as the promise does, or gives `fallback` if that takes longer than `ms`. */
export function within<Value, Fallback>(
  ms: number,
  promise: Promise<Value>,
  fallback: Fallback,
): Promise<Value | Fallback> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms, fallback);
    void promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
