import { createRoot } from 'react-dom/client';
import { App } from './app.js';
import { keepFocus } from './layout/keep-focus.js';
import { startSession } from './sign-in/session.js';

// Before the router reads the address.
startSession();
keepFocus();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
