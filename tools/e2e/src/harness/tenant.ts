import { type Client, createClient } from './client.js';
import { testToken } from './environment.js';

/** A client whose operations name one shop, with tokens for that shop alone. */
export interface Tenant extends Client {
  readonly handle: string;
  readonly headers: Record<string, string>;
  readonly admin: string;
  readonly customer: string;
}

export function operatorToken(): Promise<string> {
  return testToken({ sub: 'operator', claims: { role: 'operator' } });
}

export async function tenantOf({ url }: Client, handle: string): Promise<Tenant> {
  const headers = { 'x-pannier-shop': handle };
  const claims = { shop: handle };
  return {
    ...createClient(url, headers),
    handle,
    headers,
    admin: await testToken({ admin: true, claims }),
    customer: await testToken({ claims }),
  };
}

/** Creates a shop, in euros and named after its handle unless `input` says otherwise. */
export async function openTenant(service: Client, handle: string, input?: object): Promise<Tenant> {
  await service.data(
    'mutation ($input: CreateShopInput!) { createShop(input: $input) { id } }',
    { input: { handle, name: `The ${handle} shop`, currency: 'EUR', ...input } },
    { token: await operatorToken() },
  );
  return tenantOf(service, handle);
}
