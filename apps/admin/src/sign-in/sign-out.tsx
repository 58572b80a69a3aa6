import { useEffect } from 'react';
import { signOut } from './session.js';

/** A screen of its own, so that an unsaved form asks before the token is gone. */
export function SignOut(): null {
  useEffect(() => {
    history.replaceState(history.state, '', '#/');
    void signOut();
  }, []);
  return null;
}
