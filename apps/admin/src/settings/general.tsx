import type { ReactNode } from 'react';
import { found } from '../api/api-error.js';
import { request } from '../api/request.js';
import { useApi } from '../api/use-api.js';
import { Form } from '../forms/form.js';
import { Checkbox, Select, TextInput } from '../forms/inputs.js';
import {
  CheckoutSettingsDocument,
  SaveCheckoutSettingsDocument,
  UpdateShopDocument,
} from '../generated/operations.js';
import { Card } from '../layout/page.js';
import { useShop } from '../layout/use-shop.js';
import { countries } from './countries.js';

export function General(): ReactNode {
  const shop = useShop();
  const checkout = found(useApi(CheckoutSettingsDocument, {}).checkoutSettings);
  return (
    <>
      <Card title="Name">
        <Form
          values={{ name: shop.name }}
          action="Rename"
          save={(input) => request(UpdateShopDocument, { input })}
        >
          <TextInput source="name" label="Shop name" required />
        </Form>
      </Card>
      <Card title="Checkout">
        <p className="muted">The shop sells in {shop.currency}, which never changes.</p>
        <Form values={checkout} save={(input) => request(SaveCheckoutSettingsDocument, { input })}>
          <div className="fields">
            <Select
              source="country"
              label="Country"
              hint="It sets the tax of an order without an address."
              choices={[['', ''], ...countries]}
            />
            <TextInput
              source="region"
              label="State or province"
              hint="Its name or code, where tax depends on it."
            />
          </div>
          <Checkbox source="pricesIncludeTax" label="Prices include tax" />
          <Checkbox source="pickup" label="Shoppers may pick their orders up" />
        </Form>
      </Card>
    </>
  );
}
