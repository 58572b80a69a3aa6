import { useQueryErrorResetBoundary } from '@tanstack/react-query';
import { type ReactNode, Suspense } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { Page } from './page.js';

interface BoundaryProps {
  /** No `main` element lies around it. */
  isAlone?: boolean;
  children: ReactNode;
}

/** Stands in for a screen while its data loads, and when that fails. */
export function Boundary({ isAlone, children }: BoundaryProps): ReactNode {
  const Landmark = isAlone ? 'main' : 'div';
  return (
    <ErrorBoundary
      onReset={useQueryErrorResetBoundary().reset}
      fallbackRender={({ error, resetErrorBoundary }) => (
        <Landmark>
          <Page title="This page did not load">
            <p className="alert">{(error as Error).message}</p>
            <button onClick={() => resetErrorBoundary()}>Try again</button>
          </Page>
        </Landmark>
      )}
    >
      <Suspense fallback={<p className="loading">Loading…</p>}>{children}</Suspense>
    </ErrorBoundary>
  );
}
