import { isIPv6 } from 'node:net';

const MAPPED_IPV4 = /^::ffff:(\d+\.\d+\.\d+\.\d+)$/i;
const MAX_KEY_LENGTH = 64;

/** What a client is counted under: its IPv4 address, or the /64 that its IPv6 provider gave it. */
export function toClientKey(address = ''): string {
  if (!address.includes(':') || !isIPv6(address)) return address.slice(0, MAX_KEY_LENGTH);
  const ipv4 = MAPPED_IPV4.exec(address)?.[1];
  if (ipv4 !== undefined) return ipv4;

  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const zeros = Array<string>(8 - head.length - tail.length).fill('0');
  const network = [...head, ...zeros, ...tail].slice(0, 4);
  return `${network.map((group) => parseInt(group, 16).toString(16)).join(':')}::/64`;
}
