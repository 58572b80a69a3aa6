import dns from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';
import { buildConnector } from 'undici';

const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

export class PrivateAddressError extends Error {
  constructor() {
    super('Its address is not public.');
  }
}

export function isPublicAddress(text: string): boolean {
  const address = ipaddr.process(text);
  return address.range() === 'unicast' && (address.kind() === 'ipv4' || address.match(GLOBAL_IPV6));
}

/** The addresses that are checked are those that the socket gets, so a name cannot change between. */
export function createPublicConnector(): buildConnector.connector {
  const connect = buildConnector({ lookup: lookUpPublic });
  return function connectPublicly(options, callback) {
    // An address is not looked up.
    if (isIP(options.hostname) && !isPublicAddress(options.hostname)) {
      return callback(new PrivateAddressError(), null);
    }
    return connect(options, callback);
  };
}

const lookUpPublic: LookupFunction = (hostname, options, callback) => {
  dns.lookup(hostname, options, (error, found, family) => {
    const addresses = error ? [] : [found].flat();
    const isPublic = addresses.every((one) =>
      isPublicAddress(typeof one === 'string' ? one : one.address),
    );
    callback(isPublic ? error : new PrivateAddressError(), found, family);
  });
};
