export interface Named {
  readonly name?: string | null | undefined;
}

/** Starts a message with the loader's name, if it has one. */
export function about({ name }: Named, message: string): string {
  return name ? `Loader "${name}": ${message}` : message;
}

/** The error for a wrong use of a loader. */
export function mistake(loader: Named, message: string, options?: ErrorOptions): TypeError {
  return new TypeError(about(loader, message), options);
}

/** `String`, but safe for the values on which that throws. */
export function describe(value: unknown): string {
  try {
    return String(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}

/** Like `describe`, but it shows what a plain object holds and puts a string in quotes. */
export function inspect(value: unknown): string {
  const isPlain = typeof value === 'string' || describe(value) === '[object Object]';
  try {
    return isPlain ? JSON.stringify(value) : describe(value);
  } catch {
    return describe(value);
  }
}
