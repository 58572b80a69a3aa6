-- An uploaded file, and the state of its latest run.
create table imports (
  shop_id text collate "C",
  id text collate "C",
  name text not null,
  size integer not null default 0,
  status text not null default 'UPLOADING' check (
    status in ('UPLOADING', 'UPLOADED', 'RUNNING', 'CHECKED', 'REFUSED', 'IMPORTED', 'FAILED')
  ),
  -- Counts the runs, so that one which was overtaken can write nothing.
  run integer not null default 0,
  dry_run boolean,
  options jsonb,
  step text,
  progress real,
  -- Not jsonb, which refuses some of the characters that a file may have.
  result json,
  -- When it was made or started, or its replica last said that the run goes on.
  seen_at timestamptz not null default now(),
  primary key (shop_id, id)
);
alter table imports alter column shop_id set statistics 0;
create unique index imports_one_running on imports (shop_id) where status = 'RUNNING';
create index imports_to_remove on imports (seen_at) include (shop_id);

create table import_chunks (
  shop_id text collate "C",
  import_id text collate "C",
  position integer,
  bytes bytea not null,
  primary key (shop_id, import_id, position),
  foreign key (shop_id, import_id) references imports on delete cascade
);
alter table import_chunks alter column shop_id set statistics 0;
