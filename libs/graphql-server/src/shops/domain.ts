import { domainToASCII } from 'node:url';

/** The last label begins with a letter, which rules out an address. */
const DOMAIN = /^(?:[\w-]{1,63}\.)+[a-z][\w-]{0,62}\.?$/i;
const MAX_LENGTH = 253;

/** From a request's host name. Undefined unless that has several labels, and nothing else. */
export function toDomain(host: string): string | undefined {
  if (host.length > MAX_LENGTH || !DOMAIN.test(host)) return undefined;
  return (host.endsWith('.') ? host.slice(0, -1) : host).toLowerCase();
}

/** The same from what someone typed, perhaps in other letters than browsers send. */
export function readDomain(typed: string): string | undefined {
  return /[/\\?#%]/.test(typed) ? undefined : toDomain(domainToASCII(typed.trim()));
}
