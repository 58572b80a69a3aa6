import { atPlace, type Placed, toKey, wanted } from '@pannier/database';
import { refuseField } from '@pannier/graphql-server';
import { SharedBatches, type SharedEnvironment } from '@pannier/loader';
import { type RawBuilder, sql } from 'kysely';
import pg from 'pg';
import type { Context } from '../context.js';
import type { DiscountInput } from '../generated/resolvers.js';
import { shareBatches } from '../loaders.js';
import { inCamelCase, saveRecord } from '../records.js';
import type { Sql } from '../sql.js';
import { type Discount, type DiscountProblem, discounts, toCodeKey } from './discount.js';

/** Two are the same customer if either of these matches. */
export interface Customer {
  readonly customerId: string | null;
  readonly email: string | null;
}

/** A discount, with what keeps one customer from using it now. */
export type Offer = Discount & { readonly problem: DiscountProblem | null };

type OfferKey = Customer & { readonly key: string };

const offerLoader = shareBatches(
  (options) =>
    new SharedBatches(readOffers, {
      ...options,
      name: 'discounts',
      cacheKeyFn: (key) => JSON.stringify(key),
      maxConcurrency: 2,
    }),
);

export function findOffer(
  context: Context,
  code: string,
  customer: Customer,
): Promise<Offer | null> {
  const key = toKey(context.caller.shop.id, toCodeKey(code));
  return offerLoader(context).load({ ...customer, key });
}

async function readOffers(
  asked: readonly OfferKey[],
  { partition }: SharedEnvironment<OfferKey, Sql>,
): Promise<(Offer | null)[]> {
  const keys = asked.map(({ key }) => key);
  const { rows } = await sql<Placed<Offer>>`
    select place, discounts.*,
      discount_problem(discounts, who ->> 'customerId', who ->> 'email') as problem
    from ${wanted(keys, 'code_key')} join discounts using (shop_id, code_key),
      lateral (select ${atPlace(asked)} as who) asker
  `.execute(inCamelCase(partition));
  const found = new Map(rows.map((row) => [row.place, row]));
  return asked.map((_, index) => found.get(index + 1) ?? null);
}

export async function saveDiscount(context: Context, input: DiscountInput): Promise<Discount> {
  try {
    return await saveRecord(context, discounts, input);
  } catch (error) {
    if (violated(error) !== 'discounts_by_code') throw error;
    throw refuseField('input.code', `is "${input.code.trim()}", which another discount has`);
  }
}

export async function selectNewestDiscounts(
  database: Sql,
  shopId: string,
  beforePosition: number,
  limit: number,
): Promise<Discount[]> {
  const { rows } = await sql<Discount>`
    select * from discounts where shop_id = ${shopId} and position < ${beforePosition}
    order by position desc limit (select ${limit}::integer)
  `.execute(inCamelCase(database));
  return rows;
}

/** Why the SQL function `use_discount` failed a statement, if it did. */
export function readRefusedUse(error: unknown): DiscountProblem | undefined {
  return violated(error) === 'use_discount'
    ? ((error as Error).message as DiscountProblem)
    : undefined;
}

/** For a `with` clause: gives back the uses of these orders. It locks by id, so none deadlocks. */
export function returnUses(orders: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`
    update discounts set uses = uses - returned from (
      select shop_id, id, returned from (
        select shop_id, discount_id as id, count(*) as returned from ${orders} group by 1, 2
      ) counted join discounts using (shop_id, id)
      order by shop_id, id for no key update of discounts
    ) locked
    where (discounts.shop_id, discounts.id) = (locked.shop_id, locked.id)`;
}

function violated(error: unknown): string | undefined {
  return error instanceof pg.DatabaseError ? error.constraint : undefined;
}
