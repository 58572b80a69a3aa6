import { readFile } from 'node:fs/promises';
import { createFederation, type FederationEngine } from '@pannier/federation';
import { createMutex, SettingsError } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import type { ApiSettings } from './settings.js';

declare module 'fastify' {
  interface FastifyInstance {
    /**
     * Serves the supergraph file as it is now. Operations under way finish on the old schema, which
     * also stays if the file is bad. It logs the outcome, and never rejects.
     */
    reloadSupergraph(): Promise<void>;
  }
}

const BUILT_IN = new URL('../generated/supergraph.graphql', import.meta.url);

/** Gives the function that makes an engine of the supergraph file, as it is by then. */
export function createSupergraphReader(
  app: FastifyInstance,
  settings: ApiSettings,
): () => Promise<{ engine: FederationEngine; sdl: string }> {
  const loadEngine = createFederation(app, {
    timeoutMs: settings.PANNIER_SUBGRAPH_TIMEOUT_MS,
    origins: new Map([
      ['product', settings.PANNIER_PRODUCT_URL],
      ['cart', settings.PANNIER_CART_URL],
    ]),
    passThrough: {
      forwarded: settings.PANNIER_FORWARD_HEADERS,
      returned: settings.PANNIER_RETURN_HEADERS,
      extensionKeys: settings.PANNIER_RETURN_EXTENSIONS,
    },
  });

  return async function readSupergraph() {
    try {
      const sdl = await readFile(settings.PANNIER_SUPERGRAPH ?? BUILT_IN, 'utf8');
      return { engine: await loadEngine(sdl), sdl };
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      const file = settings.PANNIER_SUPERGRAPH ?? 'that is built in';
      throw new SettingsError(`The supergraph ${file} cannot be served. ${reason}`, { cause });
    }
  };
}

export function allowReloads(app: FastifyInstance, reload: () => Promise<void>): void {
  // One after another, so that an older file never wins by being read more slowly.
  const withLock = createMutex();
  app.decorate('reloadSupergraph', () =>
    withLock('supergraph', reload).then(
      () => app.log.info('supergraph reloaded'),
      ({ message: reason }: Error) =>
        app.log.error({ reason }, 'supergraph not reloaded; the old one stays'),
    ),
  );
}
