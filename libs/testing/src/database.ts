import { randomBytes } from 'node:crypto';
import pg from 'pg';

export interface TestDatabase {
  readonly url: string;
  /** Runs one statement on a connection of its own, and gives the rows. */
  query<Row extends object = Record<string, unknown>>(
    text: string,
    values?: unknown[],
  ): Promise<Row[]>;
  drop(): Promise<void>;
}

/** Makes an empty database on the test run's PostgreSQL server, or on the one given. */
export async function createTestDatabase(
  serverUrl = process.env.TEST_DATABASE_URL,
): Promise<TestDatabase> {
  if (serverUrl === undefined) {
    throw new Error(
      'TEST_DATABASE_URL is not set. Run the tests from the root, whose setup starts PostgreSQL.',
    );
  }
  const name = `test_${randomBytes(8).toString('hex')}`;
  const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
  await queryOnce(serverUrl, `create database ${name} template template0`);
  return {
    url,
    query: (text, values) => queryOnce(url, text, values),
    async drop() {
      await queryOnce(serverUrl, `drop database if exists ${name} with (force)`);
    },
  };
}

async function queryOnce<Row extends object>(
  url: string,
  text: string,
  values?: unknown[],
): Promise<Row[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query<Row>(text, values)).rows;
  } finally {
    await client.end();
  }
}
