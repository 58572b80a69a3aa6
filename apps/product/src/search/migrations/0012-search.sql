-- The service fills the three new tables: see search/refresh.ts.

-- What a product is found by: see search/terms.ts. Each term begins with its shop, so that a prefix
-- is one range of one shop's terms.
create table product_terms (
  shop_id text collate "C",
  product_id text collate "C",
  -- Of the texts that the terms were made from.
  digest text not null,
  terms tsvector not null,
  primary key (shop_id, product_id),
  foreign key (shop_id, product_id) references products on delete cascade
);
create index products_by_term on product_terms using gin (terms)
  with (gin_pending_list_limit = 256);
drop index products_by_word;

-- Each option that one of a product's SKUs has, `hidden` unless a shopper can see such a SKU.
-- A row outlives its product until it has been taken off the count.
create table product_options (
  shop_id text collate "C",
  product_id text collate "C",
  key text collate "C",
  value text collate "C",
  hidden boolean,
  primary key (shop_id, product_id, key, value, hidden)
);
-- The condition always holds. A statement names it to choose this index.
create index products_by_option on product_options (shop_id, key, value, hidden)
  where key >= '';

-- How many rows of `product_options` there are of each: the facets of a whole shop.
create table option_counts (
  shop_id text collate "C",
  key text collate "C",
  value text collate "C",
  hidden boolean,
  count integer not null,
  primary key (shop_id, key, value, hidden)
);

alter table product_terms alter column shop_id set statistics 0;
alter table product_options alter column shop_id set statistics 0;
alter table option_counts alter column shop_id set statistics 0;

-- An index on `stock` itself would make every checkout write to all of the table's indexes.
alter table skus add column available boolean not null
  generated always as (not hidden and (stock is null or stock > 0 or sells_past_zero)) stored;
create index skus_by_offer on skus (shop_id, available, price) where price >= 0;

-- Pads each number to twelve digits, and keeps the key within an index entry's bound.
create function natural_order(words text) returns text language sql immutable parallel safe
return left(regexp_replace(
  regexp_replace(words, '[0-9]+', '-00000000000\&', 'g'), '-0*([0-9]{12})', '\1', 'g'
), 600);

create index products_by_natural_title
  on products (shop_id, hidden, natural_order(title_words), sequence);
create index category_listings_by_natural_title
  on category_listings (shop_id, category_id, hidden, natural_order(title_words), sequence)
  where category_id <> '';
