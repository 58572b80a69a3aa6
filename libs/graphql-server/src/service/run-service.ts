import type { FastifyInstance } from 'fastify';
import { DRAIN_TIMEOUT_MS } from './drain.js';

export interface Address {
  readonly host?: string;
  readonly port?: number;
}

/** Its message is one line, and is all that an operator needs to see. */
export class ListenError extends Error {
  override name = 'ListenError';
}

const EXIT_TIMEOUT_MS = DRAIN_TIMEOUT_MS + 5000;

/** Listens, and gives the URL. On SIGTERM or SIGINT the service drains and the process exits. */
export async function runService(app: FastifyInstance, address?: Address): Promise<string> {
  const url = await listen(app, address);

  function stop(signal: NodeJS.Signals): void {
    // Ctrl-C reaches a service twice: from the terminal, and from the command that started it.
    if (app.service.shutdown.hasLeft) return;
    app.log.info({ signal }, 'closing');
    setTimeout(() => fail(new Error('Closing took too long.')), EXIT_TIMEOUT_MS).unref();
    app.close().then(() => process.exit(0), fail);
  }

  function fail(error: unknown): never {
    app.log.error({ err: error }, 'could not close');
    process.exit(1);
  }

  process.on('SIGTERM', stop).on('SIGINT', stop);
  return url;
}

/** Gives the URL. A service that cannot listen is closed. */
export async function listen(app: FastifyInstance, address: Address = {}): Promise<string> {
  const { name, settings } = app.service;
  const { host = settings.PANNIER_HOST, port = settings.PANNIER_PORT } = address;
  try {
    return await app.listen({ host, port });
  } catch (error) {
    await app.close();
    const reason = explain(error as NodeJS.ErrnoException);
    if (reason === undefined) throw error;
    throw new ListenError(`The ${name} service cannot listen on ${host}:${port}: ${reason}`);
  }
}

function explain({ code }: NodeJS.ErrnoException): string | undefined {
  switch (code) {
    case 'EADDRINUSE':
      return 'the port is already in use. Stop what uses it, or set PANNIER_PORT.';
    case 'EACCES':
      return 'this user may not use the port. Set PANNIER_PORT to one above 1023.';
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return 'this machine has no such address. Check PANNIER_HOST.';
    default:
      return undefined;
  }
}
