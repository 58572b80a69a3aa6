import { createGraphiQLFetcher } from '@graphiql/toolkit';
import { GraphiQL } from 'graphiql';
import { createClient } from 'graphql-ws';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import 'graphiql/style.css';

const url = location.origin + location.pathname;

/** A WebSocket has no headers, so each subscription connects with those of the editor at the time. */
function fetcher(parameters, options) {
  const wsClient = createClient({
    url: url.replace(/^http/, 'ws'),
    connectionParams: options?.headers,
  });
  return createGraphiQLFetcher({ url, wsClient })(parameters, options);
}

const container = document.getElementById('graphiql');
const defaultQuery = decodeURIComponent(container.dataset.query);
createRoot(container).render(createElement(GraphiQL, { fetcher, defaultQuery }));
