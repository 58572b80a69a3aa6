import { domainToASCII } from 'node:url';

/** The last label has a letter, which rules out an address. */
const DOMAIN = /^(?=.{1,253}$)([\w-]{1,63}\.)+(?!\d+$)[\w-]{1,63}$/;

/** A host name as browsers send it. Undefined unless it has several labels, and nothing else. */
export function toDomain(host: string): string | undefined {
  const ascii = /\P{ASCII}/u.test(host) && !/[/\\?#]/.test(host) ? domainToASCII(host) : host;
  const domain = ascii.toLowerCase().replace(/\.$/, '');
  return DOMAIN.test(domain) ? domain : undefined;
}
