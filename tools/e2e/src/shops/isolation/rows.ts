import { eventually } from '@pannier/testing';
import type { Client } from 'pg';
import { expect } from 'vitest';
import type { Tenant } from '../../harness/index.js';
import { RUN_OPTIONS, RUN_RESULT } from './import-run.js';
import { type Ids, markOf } from './goods.js';

interface Row {
  readonly name: string;
  readonly shop: string;
  readonly json: string;
}

interface Table {
  readonly name: string;
  /** Those that can be written. */
  readonly columns: string;
}

/** The rows of all shops, which each case starts from. Making them anew would take far longer. */
export class Rows {
  #restores = 0;

  private constructor(
    private readonly database: Client,
    private readonly tables: readonly Table[],
    private readonly saved: Row[] = [],
  ) {}

  static async save(database: Client, tenants: readonly Tenant[]): Promise<Rows> {
    await parkJobs(database);
    const { rows: tables } = await database.query<Table>(`
      select table_schema || '.' || table_name as name,
        string_agg(quote_ident(column_name), ', ') as columns
      from information_schema.columns
      where table_schema in ('product', 'cart') and is_generated = 'NEVER'
      group by 1 having bool_or(column_name = 'shop_id') order by 1`);
    const rows = new Rows(database, tables);
    rows.saved.push(...(await rows.read(tenants)));
    return rows;
  }

  /** All that is stored of these shops. */
  async read(tenants: readonly Tenant[]): Promise<Row[]> {
    const selections = this.tables.map(
      ({ name }) => `
      select '${name}' as name, shop_id as shop, to_jsonb(stored)::text as json from ${name} stored
      where shop_id = any($1)`,
    );
    const { rows } = await this.database.query<Row>(
      `${selections.join(' union all ')} order by 1, 2, 3`,
      [tenants.map(({ handle }) => handle)],
    );
    return rows;
  }

  /**
   * Puts the saved rows back, those of `ids` under new ids that no cache has seen, and gives these.
   * `twin` gets the rows of `own` with the same ids, which a statement without a shop would meet.
   */
  async restore(own: Tenant, ids: Ids, twin: Tenant): Promise<Ids> {
    const turn = String(++this.#restores).padStart(4, '0');
    const old = Object.entries(ids).flatMap(([kind, id]) => (kind.endsWith('Cursor') ? [] : id));
    const rename = (text: string): string =>
      text.replace(new RegExp(old.join('|'), 'g'), `$&${turn}`);
    const copy = (json: string): string =>
      json
        .replaceAll(markOf(own), markOf(twin))
        .replaceAll(`'${own.handle}:`, `'${twin.handle}:`)
        .replaceAll(`"shop_id": "${own.handle}"`, `"shop_id": "${twin.handle}"`);

    const statements = this.tables
      .filter(({ name }) => !name.startsWith('product.shop'))
      .map(({ name: table, columns }) => {
        const rows = this.saved
          .filter(({ name }) => name === table)
          .flatMap(({ shop, json }) =>
            shop === own.handle ? [rename(json), rename(copy(json))] : json,
          );
        return `delete from ${table}; insert into ${table} (${columns}) overriding system value
          select ${columns} from jsonb_populate_recordset(null::${table}, $rows$[${rows.join()}]$rows$);`;
      });
    // A cached list is good while its shop has the same version.
    await this.database.query(`set local session_replication_role = replica; ${statements.join('')}
      update product.shops set version = version + 1`);
    return JSON.parse(rename(JSON.stringify(ids))) as Ids;
  }
}

/** Leaves the jobs nothing to change, and puts a shop's mark where only the outside world writes. */
async function parkJobs(database: Client): Promise<void> {
  await eventually(async () => {
    const { rowCount } = await database.query(
      `select from cart.notices where status = 'PENDING' and due_at < '2999-01-01'`,
    );
    expect(rowCount).toBe(0);
  });
  const [mark, never] = [`'${markOf({ handle: '' })}' || shop_id`, `due_at = '2999-01-01'`];
  await database.query(`
    update cart.notices set ${never}, status = 'PENDING', response_status = 500, failure = ${mark};
    update cart.refunds set ${never}, status = 'FAILED', failure = ${mark};
    update cart.code_guesses set reset_at = '2999-01-01';
    update cart.orders set refunded = 0;
    update product.imports set status = 'CHECKED', dry_run = true,
      options = replace('${JSON.stringify(RUN_OPTIONS)}', 'MARK', ${mark})::jsonb,
      result = replace('${JSON.stringify(RUN_RESULT)}', 'MARK', ${mark})::json;
    update cart.payments set ${never}, reference = ${mark},
      request = request || jsonb_build_object('description', ${mark})`);
}
