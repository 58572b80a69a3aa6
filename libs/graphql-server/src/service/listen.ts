import type { FastifyInstance } from 'fastify';

/** Gives the URL. A service that cannot listen is closed. */
export async function listen(app: FastifyInstance): Promise<string> {
  const { name, settings } = app.service;
  const { PANNIER_HOST: host, PANNIER_PORT: port } = settings;
  try {
    return await app.listen({ host, port });
  } catch (error) {
    await app.close();
    const reason = explain(error as NodeJS.ErrnoException);
    if (reason === undefined) throw error;
    throw new Error(`The ${name} service cannot listen on ${host}:${port}: ${reason}`, {
      cause: error,
    });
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
