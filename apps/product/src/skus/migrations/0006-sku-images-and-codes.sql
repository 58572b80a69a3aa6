alter table skus add column image text;

-- In the "C" collation, `lower` is the same whatever locale the database has.
create index skus_by_code on skus (lower(code collate "C")) where code <> '';
