import { useQueryClient, useSuspenseQuery } from '@tanstack/react-query';
import { createContext, type ReactNode, use, useEffect, useId, useState } from 'react';
import { Page } from '../layout/page.js';
import { chosenShop } from './session.js';
import { SignInWays } from './sign-in-ways.js';
import { type Admin, askStanding, type Standing } from './standing.js';
import { readSession } from './stored-session.js';

const SOONEST_CHECK_MS = 2000;
const LATEST_CHECK_MS = 60_000;

const AdminContext = createContext<Admin | null>(null);

/** Who is signed in, or null. */
export function useViewer(): Admin | null {
  return use(AdminContext);
}

/** Shows its children to an admin, and to others how to sign in. Once shown, they stay. */
export function SignedIn({ children }: { children: ReactNode }): ReactNode {
  const standing = useStanding();
  const [admin, setAdmin] = useState(standing.admin);
  if (standing.admin && standing.admin !== admin) setAdmin(standing.admin);

  // A provider's token says which shop it is for.
  const ownShop = !admin && !chosenShop && standing.tokenShop;
  useEffect(() => {
    if (ownShop) location.replace(`?shop=${encodeURIComponent(ownShop)}${location.hash}`);
  }, [ownShop]);

  if (ownShop) return null;
  return admin ? (
    <AdminContext value={admin}>
      {children}
      {!standing.admin && <SignInAgain {...standing} />}
    </AdminContext>
  ) : (
    <main className="sign-in card">
      <Page title="Sign in">
        <SignInWays {...standing} />
      </Page>
    </main>
  );
}

/** Asks again when the token runs out, and when another tab has changed it. */
function useStanding(): Standing {
  const queryClient = useQueryClient();
  useEffect(() => {
    const askAgain = (): void => void queryClient.invalidateQueries();
    addEventListener('storage', askAgain);
    return () => removeEventListener('storage', askAgain);
  }, [queryClient]);

  return useSuspenseQuery({
    queryKey: ['standing'],
    queryFn: askStanding,
    refetchInterval({ state }) {
      const leftMs = (readSession()?.expiresAt ?? 0) - Date.now();
      const waitMs = leftMs > LATEST_CHECK_MS ? LATEST_CHECK_MS : SOONEST_CHECK_MS;
      return state.data?.admin ? waitMs : LATEST_CHECK_MS;
    },
  }).data;
}

/** Modal, to lie above a form's own dialog. Once closed, it stays as a notice beside the screen. */
function SignInAgain(standing: Standing): ReactNode {
  const titleId = useId();
  return (
    <dialog
      className="sign-in-again"
      aria-labelledby={titleId}
      ref={showModal}
      onClose={({ currentTarget }) => currentTarget.show()}
    >
      <form method="dialog" className="stack">
        <h2 id={titleId}>Sign in again</h2>
        <SignInWays {...standing} mustStay />
        <p>Nothing on this screen is lost. You can save it once you have signed in.</p>
        <button>Not now</button>
      </form>
    </dialog>
  );
}

function showModal(dialog: HTMLDialogElement | null): void {
  dialog?.showModal();
}
