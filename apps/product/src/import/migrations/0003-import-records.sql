-- What imports remember about a product.
create table import_records (
  product_id text collate "C" primary key references products on delete cascade,
  -- What the product is called in a file without handles, such as `woocommerce:741`.
  key text collate "C",
  -- True when `--replace` hid it, and not the owner: a file that has it again shows it again.
  hidden_by_replace boolean not null default false
);

create index import_records_by_key on import_records using hash (key);
