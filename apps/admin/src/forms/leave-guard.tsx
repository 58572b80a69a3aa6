import { useBeforeUnload, useBlocker } from 'react-router';

export function confirmDiscard(): boolean {
  return confirm('You have unsaved changes. Discard them?');
}

/** While it is there, going to another screen or closing the tab asks first. */
export function LeaveGuard(): null {
  useBeforeUnload((event) => event.preventDefault());
  useBlocker(() => !confirmDiscard());
  return null;
}
