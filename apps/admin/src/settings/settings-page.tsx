import type { ReactNode } from 'react';
import { NavLink, Route, Routes } from 'react-router';
import { Page } from '../layout/page.js';
import { Categories } from './categories.js';
import { Deliveries } from './deliveries.js';
import { Discounts } from './discounts.js';
import { General } from './general.js';
import { Shipping } from './shipping.js';
import { Tax } from './tax.js';
import { Webhooks } from './webhooks.js';

const sections = { Shipping, Tax, Discounts, Categories, Webhooks };

export function SettingsPage(): ReactNode {
  return (
    <Page title="Settings">
      <nav aria-label="Sections">
        <NavLink to="/settings" end>
          General
        </NavLink>
        {Object.keys(sections).map((name) => (
          <NavLink key={name} to={`/settings/${name.toLowerCase()}`}>
            {name}
          </NavLink>
        ))}
      </nav>
      <Routes>
        <Route index element={<General />} />
        {Object.entries(sections).map(([name, Section]) => (
          <Route key={name} path={name} element={<Section />} />
        ))}
        <Route path="webhooks/:id" element={<Deliveries />} />
      </Routes>
    </Page>
  );
}
