create table pictures (
  shop_id text collate "C",
  -- A hash of the file that was uploaded.
  id text collate "C",
  -- When it was last uploaded, or found in use by a sweep.
  used_at timestamptz not null default now(),
  primary key (shop_id, id)
) with (fillfactor = 90);

create table picture_sizes (
  shop_id text collate "C",
  id text collate "C",
  width integer,
  height integer not null,
  webp bytea not null,
  primary key (shop_id, id, width),
  foreign key (shop_id, id) references pictures on delete cascade
);
-- The bytes are compressed already.
alter table picture_sizes alter column webp set storage external;

-- A row for each shop that has uploaded a picture.
create table picture_sweeps (
  shop_id text collate "C" primary key,
  swept_at timestamptz not null default now()
);
create index picture_sweeps_by_age on picture_sweeps (swept_at, shop_id);

alter table pictures alter column shop_id set statistics 0;
alter table picture_sizes alter column shop_id set statistics 0;
alter table picture_sweeps alter column shop_id set statistics 0;
