import { useBeforeUnload, useBlocker } from 'react-router';

/** The state of a navigation that need not ask. Being a new object, it is not met again by Back. */
export const DISCARD = {};

export function confirmDiscard(): boolean {
  return confirm('You have unsaved changes. Discard them?');
}

/** While it is there, going to another screen or closing the tab asks first. */
export function LeaveGuard(): null {
  useBeforeUnload((event) => event.preventDefault());
  useBlocker(({ nextLocation }) => nextLocation.state !== DISCARD && !confirmDiscard());
  return null;
}
