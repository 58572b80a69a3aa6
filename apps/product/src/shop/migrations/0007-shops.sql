create table shops (
  -- Its handle.
  shop_id text collate "C" primary key,
  -- Null for the default shop, which takes them from its settings.
  name text,
  currency text,
  closed boolean not null default false,
  -- A removed shop leaves its row, so that its handle is never given out again.
  removed boolean not null default false,
  stripe_account text,
  -- Every change to the shop or its catalog raises it, by which replicas tell old from new.
  version bigint not null default 0
);
insert into shops (shop_id) values ('default');
drop table catalog_version;

create table shop_domains (
  shop_id text collate "C" not null references shops,
  position integer not null,
  domain text collate "C" not null,
  primary key (shop_id, position),
  constraint shop_domains_domain_is_unique unique (domain) include (shop_id)
);

-- No statistics are kept of `shop_id`, so the planner takes every shop for a two-hundredth of a
-- table. It would take a new shop for one row, and then read all of that shop for each look-up.
alter table import_records
  add column shop_id text collate "C" not null default 'default',
  alter column shop_id set statistics 0,
  drop constraint import_records_product_id_fkey,
  drop constraint import_records_pkey,
  add primary key (shop_id, product_id);
alter table category_listings
  add column shop_id text collate "C" not null default 'default',
  alter column shop_id set statistics 0,
  drop constraint category_listings_product_id_fkey,
  drop constraint category_listings_category_id_fkey,
  drop constraint category_listings_pkey,
  add primary key (shop_id, product_id, category_id);
alter table skus
  add column shop_id text collate "C" not null default 'default',
  alter column shop_id set statistics 0,
  drop constraint skus_product_id_fkey,
  drop constraint skus_pkey,
  add primary key (shop_id, id);
alter table products
  add column shop_id text collate "C" not null default 'default',
  alter column shop_id set statistics 0,
  drop constraint products_pkey,
  add primary key (shop_id, id),
  drop constraint products_handle_is_unique,
  add constraint products_handle_is_unique unique (shop_id, handle);
alter table categories
  add column shop_id text collate "C" not null default 'default',
  alter column shop_id set statistics 0,
  drop constraint categories_pkey,
  add primary key (shop_id, id),
  drop constraint categories_name_is_unique,
  add constraint categories_name_is_unique unique (shop_id, name);
alter table stock_reservations
  add column shop_id text collate "C" not null default 'default',
  alter column shop_id set statistics 0,
  drop constraint stock_reservations_pkey,
  add primary key (shop_id, order_id);

alter table import_records
  add foreign key (shop_id, product_id) references products on delete cascade;
alter table category_listings
  add foreign key (shop_id, product_id) references products on delete cascade,
  add foreign key (shop_id, category_id) references categories on delete cascade;
alter table skus add foreign key (shop_id, product_id) references products on delete cascade;

drop index products_by_sequence, products_by_title, products_by_price, products_by_word,
  skus_by_product, skus_by_code, import_records_by_key, stock_reservations_to_remove,
  category_listings_by_sequence, category_listings_by_title, category_listings_by_price;

create index products_by_sequence on products (shop_id, hidden, sequence);
create index products_by_title on products (shop_id, hidden, title_words, sequence);
create index products_by_price on products (shop_id, hidden, price, sequence);
-- Each word is `shop:word`, so that a prefix is one range of one shop's words.
create index products_by_word on products using gin (array_to_tsvector(
  string_to_array(shop_id || ':' || replace(title_words, ' ', ' ' || shop_id || ':'), ' ')
)) with (gin_pending_list_limit = 256);

create index skus_by_product on skus (shop_id, product_id);
create index skus_by_code on skus (shop_id, lower(code collate "C")) where code <> '';
-- A key may be too long for an index.
create index import_records_by_key on import_records (shop_id, hashtext(key));

-- The conditions always hold. A statement names one to choose its index: see sorts.ts.
create index category_listings_by_sequence
  on category_listings (shop_id, category_id, hidden, sequence) where sequence >= 0;
create index category_listings_by_title
  on category_listings (shop_id, category_id, hidden, title_words, sequence)
  where title_words >= '';
create index category_listings_by_price
  on category_listings (shop_id, category_id, hidden, price, sequence) where price >= 0;

-- A job serves all shops, oldest row first.
create index stock_reservations_to_remove on stock_reservations (created_at, shop_id)
  where status <> 'HELD';
