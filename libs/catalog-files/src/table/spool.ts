import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const WRITE_BYTES = 1 << 18;

/** Byte offsets into the file: a start, an end, a start, an end, and so on. */
type Spans = number[];

/**
 * Gathers the rows of each product, however far apart a sorted sheet has put them. The rows wait
 * in a temporary file, and memory holds only where they are.
 */
export class Spool<Item> {
  readonly #file = openNamelessFile();
  readonly #groups = new Map<string, Spans>();
  readonly #keysByAlias = new Map<string, string>();
  #unwritten = '';
  #writtenBytes = 0;
  #bytes = 0;

  /** Items with one key are a group. Those added under its `aliases`, earlier or later, join it. */
  add(item: Item, key: string, aliases: readonly string[] = []): void {
    const line = `${JSON.stringify(item)}\n`;
    const start = this.#bytes;
    this.#bytes += Buffer.byteLength(line);
    this.#unwritten += line;
    if (this.#bytes - this.#writtenBytes > WRITE_BYTES) this.#flush();

    const spans = this.#groups.get(key);
    if (!spans) this.#groups.set(key, [start, this.#bytes]);
    else if (spans.at(-1) === start) spans[spans.length - 1] = this.#bytes;
    else spans.push(start, this.#bytes);
    for (const alias of aliases) if (alias !== key) this.#keysByAlias.set(alias, key);
  }

  has(key: string): boolean {
    return this.#groups.has(key) || this.#keysByAlias.has(key);
  }

  /** Gives each group once, in the order in which their keys first came. */
  *groups(onProgress?: (share: number) => void): Generator<Item[]> {
    this.#flush();
    this.#joinAliases();
    let done = 0;
    for (const spans of this.#groups.values()) {
      onProgress?.(done++ / this.#groups.size);
      yield this.#read(spans);
    }
  }

  close(): void {
    closeSync(this.#file);
  }

  #flush(): void {
    writeFileSync(this.#file, this.#unwritten);
    this.#unwritten = '';
    this.#writtenBytes = this.#bytes;
  }

  #joinAliases(): void {
    for (const [alias, key] of this.#keysByAlias) {
      const strays = this.#groups.get(alias);
      if (!strays) continue;
      this.#groups.set(key, (this.#groups.get(key) ?? []).concat(strays));
      this.#groups.delete(alias);
    }
  }

  #read(spans: Spans): Item[] {
    const items: Item[] = [];
    for (let index = 0; index < spans.length; index += 2) {
      const [start = 0, end = 0] = spans.slice(index, index + 2);
      const bytes = Buffer.allocUnsafe(end - start);
      readSync(this.#file, bytes, { position: start });
      for (const line of bytes.toString().split('\n')) {
        if (line !== '') items.push(JSON.parse(line) as Item);
      }
    }
    return items;
  }
}

/** Unlinked at once, the file goes when the process does, however that ends. */
function openNamelessFile(): number {
  const path = join(tmpdir(), `pannier-import-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return file;
}
