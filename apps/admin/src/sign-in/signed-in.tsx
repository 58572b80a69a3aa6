import { useSuspenseQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Page } from '../layout/page.js';
import { readToken } from './session.js';

/** Who is signed in, or null. */
export function useViewer(): { isOperator: boolean } | null {
  const { data: token } = useSuspenseQuery({ queryKey: ['token'], queryFn: readToken });
  return token ? { isOperator: true } : null;
}

/** Shows its children to an admin, and to others how to sign in. */
export function SignedIn({ children }: { children: ReactNode }): ReactNode {
  if (useViewer()) return children;
  return (
    <main>
      <Page title="Sign in">
        <p>
          Run <code>npx pannier admin</code>, and open the link that it prints.
        </p>
      </Page>
    </main>
  );
}
