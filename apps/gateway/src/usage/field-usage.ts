export interface Tally {
  count: number;
  /** In epoch milliseconds. */
  lastUsedAt: number;
}

export interface FieldTally extends Tally {
  readonly clients: Set<string>;
}

const MAX_CLIENT_NAMES = 100;
const MAX_CLIENT_NAME_LENGTH = 64;
const MAX_PENDING_OPERATIONS = 200;

/** How many operations selected each field since the start, and whose they were. */
export class FieldUsage {
  readonly since = new Date();
  readonly #fields = new Map<string, FieldTally>();
  readonly #clientNames = new Set<string>();
  /** A request adds to one tally, that of its operation. Its fields get their shares later. */
  readonly #pending = new Map<readonly string[], Map<string, Tally>>();

  /** Each operation should pass the same array every time. */
  record(coordinates: readonly string[], clientName: string | undefined): void {
    let byClient = this.#pending.get(coordinates);
    if (byClient === undefined) {
      if (this.#pending.size >= MAX_PENDING_OPERATIONS) this.#settle();
      byClient = new Map();
      this.#pending.set(coordinates, byClient);
    }
    const client = this.#admitClient(clientName);
    const count = (byClient.get(client)?.count ?? 0) + 1;
    byClient.set(client, { count, lastUsedAt: Date.now() });
  }

  /** By coordinate, such as `Product.title`. */
  read(): ReadonlyMap<string, Readonly<FieldTally>> {
    this.#settle();
    return this.#fields;
  }

  #settle(): void {
    for (const [coordinates, byClient] of this.#pending) {
      for (const coordinate of coordinates) {
        const field = this.#fields.get(coordinate) ?? {
          count: 0,
          lastUsedAt: 0,
          clients: new Set(),
        };
        this.#fields.set(coordinate, field);
        for (const [client, { count, lastUsedAt }] of byClient) {
          field.count += count;
          field.lastUsedAt = Math.max(field.lastUsedAt, lastUsedAt);
          field.clients.add(client);
        }
      }
    }
    this.#pending.clear();
  }

  /** Anyone can send any name, so only so many are told apart. */
  #admitClient(clientName: string | undefined): string {
    if (!clientName) return '(unnamed)';
    const name = clientName.slice(0, MAX_CLIENT_NAME_LENGTH);
    if (this.#clientNames.size < MAX_CLIENT_NAMES) this.#clientNames.add(name);
    return this.#clientNames.has(name) ? name : '(other)';
  }
}
