import type { FastifyInstance } from 'fastify';
import { registerDemoPictures } from './demo-pictures/register-demo-pictures.js';
import { registerPages } from './pages/index.js';
import type { GatewaySettings } from './settings.js';
import { serveSupergraph } from './supergraph/serve-supergraph.js';
import { createPublicService } from './traffic/index.js';

/** Builds the public endpoint. It needs no subgraph to be up, and does not listen yet. */
export async function buildGateway(settings: GatewaySettings): Promise<FastifyInstance> {
  const app = await createPublicService(settings);
  try {
    const api = await serveSupergraph(app, settings);
    await registerDemoPictures(app);
    await registerPages(app, { api, settings });
    return app;
  } catch (error) {
    await app.close();
    throw error;
  }
}
