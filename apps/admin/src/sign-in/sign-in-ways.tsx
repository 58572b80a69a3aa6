import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { fetchOptions } from './options.js';
import { explain, goToProvider } from './provider.js';
import { chosenShop, signOut } from './session.js';
import type { Standing } from './standing.js';

interface SignInWaysProps extends Standing {
  /** This tab has a screen open, which it must not leave. */
  mustStay?: boolean;
}

/** Nothing here leads to the provider by itself, so no refusal can make a loop. */
export function SignInWays(props: SignInWaysProps): ReactNode {
  const { problem, isForbidden, tokenShop, mustStay } = props;
  const options = useQuery({ queryKey: ['sign-in'], queryFn: fetchOptions });
  const leaving = useMutation({
    mutationFn: () => goToProvider(isForbidden ? 'login' : undefined),
  });
  const { issuer, clientId, shop } = options.data ?? {};
  const handle = chosenShop ?? shop;
  const alert = leaving.error ? explain(leaving.error) : (problem ?? options.error?.message);

  return (
    <>
      {alert && (
        <p className="alert" role="alert">
          {alert}
        </p>
      )}
      {tokenShop && !mustStay && (
        <a href={`?shop=${encodeURIComponent(tokenShop)}`}>Open that shop</a>
      )}
      {issuer && clientId ? (
        mustStay ? (
          <a className="button primary" href={location.href} target="_blank">
            Sign in again in a new tab
          </a>
        ) : (
          <button className="primary" onClick={() => leaving.mutate()}>
            {isForbidden ? 'Sign in as someone else' : 'Sign in'}
          </button>
        )
      ) : (
        !options.isPending && (
          <p>
            Run{' '}
            <code>
              npx pannier admin{handle && /^[a-z\d-]+$/.test(handle) && ` --shop ${handle}`}
            </code>
            , and open the link that it prints.
            {issuer && ' To sign in at the identity provider, set PANNIER_OIDC_CLIENT_ID.'}
          </p>
        )
      )}
      {isForbidden && !mustStay && <button onClick={() => void signOut()}>Sign out</button>}
    </>
  );
}
