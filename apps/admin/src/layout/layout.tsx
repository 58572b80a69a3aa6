import type { ReactNode } from 'react';
import { NavLink, useLocation, useNavigate } from 'react-router';
import { found } from '../api/api-error.js';
import { useApi } from '../api/use-api.js';
import { CurrentShopDocument } from '../generated/operations.js';
import { chosenShop } from '../sign-in/session.js';
import { SignedIn, useViewer } from '../sign-in/signed-in.js';
import { Boundary } from './boundary.js';
import { Notifications } from './notifications.js';
import { ShopContext } from './use-shop.js';

export function Layout({ children }: { children: ReactNode }): ReactNode {
  return (
    <Boundary isAlone>
      <SignedIn>
        <Frame>{children}</Frame>
      </SignedIn>
    </Boundary>
  );
}

function Frame({ children }: { children: ReactNode }): ReactNode {
  const shop = found(useApi(CurrentShopDocument, {}).shop);
  const navigate = useNavigate();
  return (
    <ShopContext value={shop}>
      <header className="sidebar">
        <p className="shop-name">
          {shop.name} {shop.closed && <span className="badge">Closed</span>}
        </p>
        <nav aria-label="Main">
          <NavLink to="/">Home</NavLink>
          <NavLink to="/orders">Orders</NavLink>
          <NavLink to="/products">Products</NavLink>
          <NavLink to="/import">Import</NavLink>
          <NavLink to="/settings">Settings</NavLink>
          {useViewer()?.isOperator && <NavLink to="/shops">Shops</NavLink>}
        </nav>
        <p className="exits">
          {!chosenShop && <a href="/">Storefront</a>}
          <button className="link" onClick={() => void navigate('/sign-out')}>
            Sign out
          </button>
        </p>
      </header>
      <main>
        <Boundary key={useLocation().pathname}>{children}</Boundary>
        <Notifications />
      </main>
    </ShopContext>
  );
}
