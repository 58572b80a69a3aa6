import path from 'node:path';

/**
 * How to reach a keeper, in a file that only the owner can read. Each side shows that it has read
 * the card, since any program may be listening on the port of a keeper that was killed.
 */
export interface KeeperCard {
  port: number;
  greeting: string;
  reply: string;
  /** The database's URL. */
  url: string;
}

/** What a keeper tells the command that started it. */
export interface KeeperReport {
  failure?: string;
}

export function cardOf(home: string): string {
  return path.join(home, 'keeper.json');
}
