/** Where cached products lie, each as one text under its key. */
export interface TextStore {
  /** False while asking it would only waste time. */
  isUp(): boolean;
  getValues(ids: readonly string[]): Promise<readonly (string | undefined)[]>;
  setValues(entries: readonly (readonly [id: string, text: string])[]): Promise<void>;
  delete(id: string): Promise<void>;
  clear(): Promise<void>;
  close(): void;
}

/** Changes outdate values at once. This only bounds the harm of an edit made straight in SQL. */
export const lifetimeMs = 600_000;
