import type { RequestListener } from 'node:http';
import type { Books } from './books.js';
import type { Sessions } from './sessions.js';

/** The page at a session's `url`. Its one button pays by card. */
export function serveCheckoutPage(books: Books, sessions: Sessions): RequestListener {
  return ({ method, url }, response) => {
    const session = books.all['checkout.session'].find(({ id }) => url === `/pay/${id}`);
    if (session?.status !== 'open') {
      response.writeHead(410, { 'content-type': 'text/plain' }).end('This session is over.');
    } else if (method === 'POST') {
      sessions.complete(session, 'card');
      const location = session.success_url.replace('{CHECKOUT_SESSION_ID}', session.id);
      response.writeHead(303, { location }).end();
    } else {
      response.writeHead(200, { 'content-type': 'text/html' }).end(`<!doctype html>
        <title>Stripe's stand-in</title>
        <p>${session.amount_total} ${session.currency}</p>
        <form method="post"><button>Pay</button></form>`);
    }
  };
}
