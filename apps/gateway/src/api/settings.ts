import { setting, type SettingsOf } from '@pannier/graphql-server';
import { z } from 'zod';

/** These describe one connection or one body, and would be wrong on another. */
export const OWN_HEADERS =
  /^(accept(-encoding)?|connection|content-(encoding|length|type)|expect|host|keep-alive|sec-websocket-.*|te|trailer|transfer-encoding|upgrade|x-pannier-batch)$/;

const headerName = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[\w.-]+$/, { error: 'It should be a list of header names, such as x-region,cookie.' })
  .refine((name) => !OWN_HEADERS.test(name), {
    error: ({ input }) => `The header "${String(input)}" belongs to one connection or body.`,
  });

export const apiSettings = {
  PANNIER_MAX_TOKENS: setting
    .integer(1, 25_000)
    .default(15_000)
    .describe('The most tokens in a document.'),
  PANNIER_MAX_DEPTH: setting
    .integer(1, 100)
    .default(15)
    .describe('How deeply the fields of an operation may nest.'),
  PANNIER_MAX_ALIASES: setting
    .integer(0, 1000)
    .default(100)
    .describe('The most aliases in an operation.'),
  PANNIER_MAX_DEFERS: setting
    .integer(0, 100)
    .default(10)
    .describe('The most uses of `@defer` in an operation.'),
  PANNIER_MAX_COST: setting
    .integer(1, 1_000_000_000)
    .default(300_000)
    .describe(
      'The highest cost of an operation: roughly, the fields in its largest likely result.',
    ),
  PANNIER_SUPERGRAPH: z
    .string()
    .optional()
    .describe(
      'A Federation 2 supergraph to serve in place of the built-in one. SIGHUP rereads it.',
    ),
  PANNIER_PRODUCT_URL: setting
    .url('http', 'https')
    .optional()
    .describe('The origin of the product service. Unset, the supergraph says where it is.'),
  PANNIER_CART_URL: setting
    .url('http', 'https')
    .optional()
    .describe('The origin of the cart service. Unset, the supergraph says where it is.'),
  PANNIER_SUBGRAPH_TIMEOUT_MS: setting
    .integer(1, 600_000)
    .default(10_000)
    .describe('How long a subgraph may take to answer a call, in milliseconds.'),
  PANNIER_FORWARD_HEADERS: setting
    .list(headerName)
    .default([])
    .describe('The request headers that subgraphs get, besides `authorization`.'),
  PANNIER_RETURN_HEADERS: setting
    .list(headerName)
    .default([])
    .describe("The headers of subgraphs' replies that the client gets, such as `set-cookie`."),
  PANNIER_RETURN_EXTENSIONS: setting
    .list(z.string().trim())
    .default([])
    .describe("The keys of subgraphs' `extensions` that the client gets."),
};

export type ApiSettings = SettingsOf<typeof apiSettings>;
