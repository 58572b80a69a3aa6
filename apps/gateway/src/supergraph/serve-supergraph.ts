import { readFile } from 'node:fs/promises';
import { SettingsError, type Engine } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import { createFederatedEngine } from '../execution/engine.js';
import type { GatewaySettings } from '../settings.js';
import { createSubgraphConnector } from '../subgraphs/connect-subgraphs.js';
import { servePublicApi, type PublicApi } from '../traffic/index.js';
import { loadSupergraph } from './load-supergraph.js';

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

/** Serves the supergraph that the settings name on /graphql. */
export async function serveSupergraph(
  app: FastifyInstance,
  settings: GatewaySettings,
): Promise<PublicApi> {
  const connect = createSubgraphConnector(app, settings);

  async function load(): Promise<{ engine: Engine; supergraphSdl: string }> {
    try {
      const supergraphSdl = await readFile(settings.PANNIER_SUPERGRAPH ?? BUILT_IN, 'utf8');
      const supergraph = await loadSupergraph(supergraphSdl, { connect, log: app.log });
      return { engine: createFederatedEngine(supergraph), supergraphSdl };
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      const file = settings.PANNIER_SUPERGRAPH ?? 'that is built in';
      throw new SettingsError(`The supergraph ${file} cannot be served. ${reason}`, { cause });
    }
  }

  async function reload(): Promise<void> {
    try {
      api.use(await load());
      app.log.info('supergraph reloaded');
    } catch (error) {
      app.log.error(
        { reason: (error as Error).message },
        'supergraph not reloaded; the old one stays',
      );
    }
  }

  const api = await servePublicApi(app, settings, await load());
  // In turn, so that an older file never wins by being read more slowly.
  let lastReload = Promise.resolve();
  app.decorate('reloadSupergraph', () => (lastReload = lastReload.then(reload)));
  return api;
}
