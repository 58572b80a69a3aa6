import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';

/** Listens for a moment and gives the port, which for 0 is a free one. Fails as `listen` does. */
export async function probePort(host: string, port: number): Promise<number> {
  const server = createServer((socket) => socket.destroy()).listen(port, host);
  await once(server, 'listening');
  const address = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return address.port;
}
