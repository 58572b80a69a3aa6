import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useApi } from '../api/use-api.js';
import { SetupDocument } from '../generated/operations.js';
import { Card } from '../layout/page.js';

export function Setup(): ReactNode {
  const { paymentProvider, checkoutSettings, taxRates, products } = useApi(SetupDocument, {});
  const steps = [
    !checkoutSettings?.country && (
      <Link to="/settings">Check the shop’s name, and say where it is</Link>
    ),
    !checkoutSettings?.hasShippingRates && <Link to="/settings/shipping">Set up shipping</Link>,
    !taxRates?.length && <Link to="/settings/tax">Set up tax</Link>,
    !products?.nodes.length && (
      <>
        <Link to="/products/new">Add a product</Link>, or <Link to="/import">import a file</Link>
      </>
    ),
    (paymentProvider ?? 'test') === 'test' &&
      `Have Stripe connected by whoever runs Pannier. Until then, ${paymentProvider ? 'payments are tests that move no money' : 'shoppers cannot pay online'}.`,
  ].filter(Boolean);
  return (
    steps.length > 0 && (
      <Card title="Left to set up">
        <ul className="steps">
          {steps.map((step, index) => (
            <li key={index}>{step}</li>
          ))}
        </ul>
      </Card>
    )
  );
}
