const listenersBySignal = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Listens until the returned function is called. All loaders share one real listener on a signal,
 * because Node warns of a leak at the eleventh.
 */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  const listeners = listenersBySignal.get(signal) ?? listenTo(signal);
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function listenTo(signal: AbortSignal): Set<() => void> {
  const listeners = new Set<() => void>();
  listenersBySignal.set(signal, listeners);
  signal.addEventListener('abort', () => listeners.forEach((listener) => listener()), {
    once: true,
  });
  return listeners;
}
