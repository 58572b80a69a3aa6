import type { AuthorizationServer } from 'oauth4webapi';
import { throwErrors } from '../api/api-error.js';

/** What the gateway says of signing in. */
export interface SignInOptions {
  readonly issuer?: string;
  readonly clientId?: string;
  readonly scope: string;
  /** A query string. */
  readonly parameters?: string;
  readonly publicUrl?: string;
  /** Null while the provider does not answer. */
  readonly server?: AuthorizationServer | null;
  /** The shop of this host, unless that is the default one. */
  readonly shop?: string;
}

export async function fetchOptions(): Promise<SignInOptions> {
  const options: unknown = await (await fetch('/admin/sign-in.json')).json();
  throwErrors(options);
  return options as SignInOptions;
}
