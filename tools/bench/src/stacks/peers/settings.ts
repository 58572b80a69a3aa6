/** What the benchmark tells a peer's process, as JSON in its one argument. */
export interface PeerSettings {
  port: number;
  productUrl: string;
  cartUrl: string;
  /** Where the default set-up's product service has the routes that its cart service calls. */
  productRestPort: number;
  databaseUrl: string;
  jwtSecret: string;
  /** The supergraph's SDL for a gateway, or a subgraph's own. */
  schemaFile: string;
}

export const SHOP_HEADER = 'x-pannier-shop';
export const HOST = '127.0.0.1';

export function readPeerSettings(): PeerSettings {
  return JSON.parse(process.argv[2] ?? '') as PeerSettings;
}
