import { QueryClient } from '@tanstack/react-query';
import { CoreAdmin, CustomRoutes, memoryStore } from 'ra-core';
import type { ReactNode } from 'react';
import { Route } from 'react-router';
import { HomePage } from './home/home-page.js';
import { ImportPage } from './imports/import-page.js';
import { Layout } from './layout/layout.js';
import { Page } from './layout/page.js';
import { dataProvider } from './lists/data-provider.js';
import { OrderPage } from './orders/order-page.js';
import { OrdersPage } from './orders/orders-page.js';
import { PackingSlip } from './orders/packing-slip.js';
import { NewProductPage, ProductPage } from './products/product-page.js';
import { ProductsPage } from './products/products-page.js';
import { SettingsPage } from './settings/settings-page.js';
import { ShopsPage } from './shops/shops-page.js';
import { SignOut } from './sign-in/sign-out.js';

const store = memoryStore();

// A screen opens with today's data, and a failure shows at once.
const queryClient = new QueryClient({
  defaultOptions: { queries: { gcTime: 0, retry: false, networkMode: 'always' } },
});

export function App(): ReactNode {
  return (
    <CoreAdmin
      disableTelemetry
      {...{ dataProvider, queryClient, store }}
      layout={Layout}
      catchAll={() => <Page title="There is no such page" />}
    >
      <CustomRoutes>
        <Route path="/" element={<HomePage />} />
        <Route path="/orders" element={<OrdersPage />} />
        <Route path="/orders/:id" element={<OrderPage />} />
        <Route path="/orders/:id/slip" element={<PackingSlip />} />
        <Route path="/products" element={<ProductsPage />} />
        <Route path="/products/new" element={<NewProductPage />} />
        <Route path="/products/:id" element={<ProductPage />} />
        <Route path="/settings/*" element={<SettingsPage />} />
        <Route path="/shops" element={<ShopsPage />} />
        <Route path="/sign-out" element={<SignOut />} />
        <Route path="/import" element={<ImportPage />} />
      </CustomRoutes>
    </CoreAdmin>
  );
}
