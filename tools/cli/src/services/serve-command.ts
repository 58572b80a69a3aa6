import { setFlagsFromString } from 'node:v8';
import { announceShutdown, type Environment, listen } from '@pannier/graphql-server';

import { addSecrets } from '../data/shop-secrets.js';
import { withEnvironment } from '../environment.js';
import { isChild, tellParent, waitUntilAllowed } from '../processes/parent.js';
import { untilAskedToStop } from '../processes/stop-request.js';
import {
  type ServiceName,
  checkSettings,
  defaultPort,
  serviceNames,
  services,
} from './services.js';

export interface ServeFlags {
  supergraph?: string;
}

/** Below the 30 seconds after which an orchestrator kills. */
const drainLimitMs = 25_000;

export async function runServe(name: ServiceName, { supergraph }: ServeFlags): Promise<void> {
  if (supergraph !== undefined && name !== 'gateway') {
    throw new Error(`Only the gateway takes --supergraph; "${name}" is a subgraph.`);
  }
  const given = {
    ...process.env,
    PANNIER_PORT: process.env.PANNIER_PORT || String(defaultPort + serviceNames.indexOf(name)),
    PANNIER_SUPERGRAPH: supergraph ?? process.env.PANNIER_SUPERGRAPH,
  };
  await checkSettings(name, given);
  const environment = await addSecrets(given, { forSubgraphs: name !== 'gateway' });

  try {
    if (name === 'gateway') await serve(name, environment);
    else await withEnvironment((whole, lease) => serve(name, whole, lease?.ended), environment);
  } finally {
    // A socket that some library left open must not keep a stopped service alive.
    setTimeout(() => process.exit(), 1000).unref();
  }
}

async function serve(
  name: ServiceName,
  environment: Environment,
  databaseLost?: Promise<void>,
): Promise<void> {
  // On a machine with much memory, V8 lets the heap grow to four times what is alive.
  setFlagsFromString('--heap-growing-percent=75');
  // A batch keeps its results alive for a moment, from which V8 would learn to make them all old.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const app = await services[name].build(environment);
  if (isChild) await waitUntilAllowed();
  const url = await listen(app);
  const stopRequest = untilAskedToStop(databaseLost);
  if (isChild) tellParent('ready');
  else app.log.info(`The ${name} service is listening at ${url}/graphql`);

  try {
    await stopRequest;
    await announceShutdown(app);
  } finally {
    setTimeout(() => {
      app.log.error(`The ${name} service did not finish within ${drainLimitMs / 1000} seconds.`);
      process.exit(1);
    }, drainLimitMs).unref();
    await app.close();
  }
}
