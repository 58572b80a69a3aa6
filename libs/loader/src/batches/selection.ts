/** Names of fields. `undefined` stands for all of them. */
export type Fields = Iterable<string> | undefined;

/** The union of the fields that some loads need. */
export class Selection {
  #fields: Set<string> | undefined = new Set();

  get fields(): ReadonlySet<string> | undefined {
    return this.#fields;
  }

  add(fields: Fields): this {
    if (fields === undefined) this.#fields = undefined;
    else if (this.#fields) for (const field of fields) this.#fields.add(field);
    return this;
  }

  covers(fields: Fields): boolean {
    if (this.#fields === undefined) return true;
    if (fields === undefined) return false;
    for (const field of fields) if (!this.#fields.has(field)) return false;
    return true;
  }
}
