import { useSuspenseQuery } from '@tanstack/react-query';
import { useNotify } from 'ra-core';
import { useEffect } from 'react';
import type { TypedDocumentString } from '../generated/operations.js';
import { request } from './request.js';

/** How often a screen that follows the shop asks again, while its tab is in view. */
export const LIVE = { refetchInterval: 3000 };

/** Suspends until the first answer. Each save asks again. */
export function useApi<Result, Variables>(
  document: TypedDocumentString<Result, Variables>,
  variables: NoInfer<Variables>,
  options?: { refetchInterval: number },
): Result {
  const queryKey = [String(document), variables];
  const queryFn = (): Promise<Result> => request(document, variables);
  const { data, error } = useSuspenseQuery({ queryKey, queryFn, ...options });
  const notify = useNotify();
  const outage = options && error;
  useEffect(
    () => void (outage && notify(`This may be out of date. ${outage.message}`)),
    [outage, notify],
  );
  return data;
}
