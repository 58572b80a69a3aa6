import { expect, it } from 'vitest';
import { Random } from '../harness/random.js';
import { startGatewayOver } from './fixtures/gateway-over.js';
import { startScripted } from './fixtures/scripted-subgraph.js';

const SDL = `
  scalar Big
  enum Size { S M L @inaccessible }
  type Query { toys: [Toy!] }
  type Toy { id: ID!  name: String  count: Int  mass: Float!  isNew: Boolean  size: Size  big: Big  grid: [[Int!]] }`;
const QUERY = '{ toys { __typename id label: name count mass isNew size big grid } }';

/** Only a reply that passes unparsed keeps this escape. */
const MARK = String.raw`\u0041`;
const TOY = `{"__typename":"Toy","id":"${MARK}","label":"Kite","count":3,"mass":1.5,"isNew":true,"size":"M","big":7,"grid":[[1,2],[],null]}`;
const REPLY = `{"data":{"toys":[${TOY},${TOY}]}}`;

const TOKEN = /"[^"]*"|[\w.]+|./g;
const REPLACEMENTS =
  String.raw`null true 0 -0 -1 01 1. 1.50 1e3 0.0000001 2147483648 9007199254740993
  0.12345678901234567 "" "L" "S" "id" "name" "Robot" "\x" "\ud800" "a\"b" "é" " {} [] [1] [[1]] , : ] } { [`
    .split(/\s+/)
    .concat('', ' ', '"\t"', '"label":1,', ',"secret":1', ',"errors":[{"message":"No."}]');

async function start() {
  let body = REPLY;
  const gateway = await startGatewayOver([await startScripted('toys', SDL, () => ({ body }))]);
  return async function ask(reply, accept) {
    body = reply;
    const response = await fetch(`${gateway.url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'x-request-id': 'same', accept },
      body: JSON.stringify({ query: QUERY }),
    });
    return { status: response.status, text: await response.text() };
  };
}

it.each(['application/json', 'application/graphql-response+json'])(
  'passes on a reply that is already the result, as %s',
  async (accept) => {
    expect(await (await start())(REPLY, accept)).toEqual({ status: 200, text: REPLY });
  },
);

it('gives for any reply, however damaged, what parsing and shaping give', async () => {
  const ask = await start();
  const random = new Random('verbatim');
  let passedCount = 0;
  for (let run = 0; run < 1000; run++) {
    const tokens = REPLY.match(TOKEN);
    // Values are picked more often, since most other damage leaves no JSON.
    const values = [...tokens.keys()].filter((at) => tokens[at - 1] === ':');
    const at = random.oneIn(2) ? random.pick(values) : random.below(tokens.length);
    tokens.splice(at, random.oneIn(5) ? 0 : 1, random.pick(REPLACEMENTS));
    const reply = tokens.join('');

    const { text } = await ask(reply, 'application/json');
    // An event is always shaped.
    const [, shaped] = /^data: (.+)$/m.exec((await ask(reply, 'text/event-stream')).text);
    expect(text.replaceAll(MARK, 'A'), reply).toBe(shaped);
    if (text.includes(MARK)) passedCount++;
  }
  expect(passedCount).toBeGreaterThan(40);
}, 120_000);
