import { readCookie } from './cookies.js';
import { shop } from './shop.js';

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 10_000;

export const UNREACHABLE = 'The shop cannot be reached right now. Please try again in a moment.';

/** The API's messages name ids and fields. A shopper gets these in their place. */
const messages = {
  OUT_OF_STOCK: 'There is not enough in stock for that quantity.',
  PRICE_CHANGED: 'The total has changed. Please check your cart, and order again.',
  NOT_FOUND: 'That is no longer available.',
  SUBGRAPH_UNAVAILABLE: UNREACHABLE,
  INTERNAL_SERVER_ERROR: 'Something went wrong on our side. Please try again.',
};

function credentials() {
  const token = readCookie('token');
  return {
    ...(shop && { 'x-pannier-shop': shop }),
    ...(token && { authorization: `Bearer ${token}` }),
  };
}

/** For a shop's own scripts. Gives the data, or throws an error whose message is fit for a shopper. */
export async function request(query, variables) {
  const { data, errors } = await fetch('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...credentials() },
    body: JSON.stringify({ query, variables }),
  })
    .then((response) => response.json())
    .catch(() => ({ errors: [{ message: UNREACHABLE }] }));
  if (!errors) return data;

  const [{ message, extensions: { code, field } = {} }] = errors;
  throw Object.assign(new Error(messages[code] ?? message), { code, field });
}

/**
 * Keeps a subscription open, over `graphql-transport-ws`, until the function that it returns is
 * called. `onOpen` is called for each connection, since events between two are lost.
 */
export function subscribe(query, variables, { onOpen, onEvent }) {
  let socket;
  let retry;
  let delay = FIRST_RETRY_MS;

  function connect() {
    const openedAt = Date.now();
    socket = new WebSocket(
      `${location.origin.replace('http', 'ws')}/graphql`,
      'graphql-transport-ws',
    );
    const send = (message) => socket.send(JSON.stringify(message));

    socket.onopen = () => send({ type: 'connection_init', payload: credentials() });
    socket.onmessage = ({ data }) => {
      const { type } = JSON.parse(data);
      if (type === 'connection_ack') {
        send({ type: 'subscribe', id: '1', payload: { query, variables } });
        onOpen();
      } else if (type === 'next') onEvent();
      else if (type === 'ping') send({ type: 'pong' });
      else if (type === 'error' || type === 'complete') socket.close();
    };
    socket.onclose = () => {
      const hasLasted = Date.now() - openedAt > LAST_RETRY_MS;
      delay = hasLasted ? FIRST_RETRY_MS : Math.min(delay * 2, LAST_RETRY_MS);
      retry = setTimeout(connect, delay * (0.5 + Math.random() / 2));
    };
  }

  connect();
  return () => {
    clearTimeout(retry);
    socket.onclose = null;
    socket.close();
  };
}
