import type { ReactNode } from 'react';
import { request } from '../api/request.js';
import { FormDialog } from '../forms/form-dialog.js';
import { type Choice, Select, TextInput } from '../forms/inputs.js';
import { CreateShopDocument, UpdateShopDocument } from '../generated/operations.js';
import { Page } from '../layout/page.js';
import type { RowOf } from '../lists/data-provider.js';
import { Filters } from '../lists/filters.js';
import { List, Rows } from '../lists/list.js';

const domainsInput = (
  <TextInput source="domains" label="Domains" hint="With spaces between them." />
);
const toList = (domains: string | null): string[] => domains?.match(/[^\s,]+/g) ?? [];

export function ShopsPage(): ReactNode {
  return (
    <Page title="Shops" actions={<NewShop />}>
      <div className="card">
        <List resource="shops">
          <Filters>
            <TextInput source="search" label="Search" />
          </Filters>
          <Rows<'shops'>
            empty="No shop was found."
            columns={{
              Shop: ({ id, name }) => (
                <>
                  <a href={`?shop=${id}`}>{name}</a> <small>{id}</small>
                </>
              ),
              Currency: ({ currency }) => currency,
              Domains: ({ domains }) => domains.join(', '),
              Status: ({ closed }) => (
                <span className={closed ? 'badge' : 'badge good'}>
                  {closed ? 'Closed' : 'Open'}
                </span>
              ),
              Actions: (shop) => <ShopActions {...shop} />,
            }}
          />
        </List>
      </div>
    </Page>
  );
}

function NewShop(): ReactNode {
  const names = new Intl.DisplayNames('en', { type: 'currency' });
  const currencies = Intl.supportedValuesOf('currency').map((code): Choice => [
    code,
    `${code}: ${names.of(code)}`,
  ]);
  return (
    <FormDialog
      label="New shop"
      className="primary"
      title="New shop"
      action="Create"
      done="The shop was created."
      values={{ name: '', handle: '', currency: '', domains: null }}
      save={(shop) =>
        request(CreateShopDocument, { input: { ...shop, domains: toList(shop.domains) } })
      }
    >
      <TextInput source="name" label="Name" required />
      <TextInput
        source="handle"
        label="Handle"
        hint="Small letters, digits and hyphens. It never changes."
        required
      />
      <Select
        source="currency"
        label="Currency"
        hint="It never changes."
        choices={[['', ''], ...currencies]}
        required
      />
      {domainsInput}
    </FormDialog>
  );
}

function ShopActions({ id, name, domains, closed, stripeAccount }: RowOf<'shops'>): ReactNode {
  const verb = closed ? 'Open' : 'Close';
  return (
    <>
      <FormDialog
        label="Edit"
        subject={name}
        title={name}
        values={{ domains: domains.join(' '), stripeAccount }}
        save={(shop) =>
          request(UpdateShopDocument, { input: { ...shop, domains: toList(shop.domains) } }, id)
        }
      >
        {domainsInput}
        <TextInput source="stripeAccount" label="Stripe account" hint="Such as acct_1A2b3C." />
      </FormDialog>
      {id !== 'default' && (
        <FormDialog
          label={verb}
          subject={name}
          title={`${verb} ${name}?`}
          action={`${verb} shop`}
          values={{ closed: !closed }}
          save={(input) => request(UpdateShopDocument, { input }, id)}
        >
          <p>A closed shop answers only its admins. Nothing is deleted.</p>
        </FormDialog>
      )}
    </>
  );
}
