-- The recent versions of every cart and order that someone has subscribed to. A notification only
-- says where to look, so a subscriber that missed one can still read all that happened.
create table events (
  subject_id text collate "C" not null,
  version integer not null,
  snapshot jsonb not null,
  created_at timestamptz not null default now(),
  primary key (subject_id, version)
);

create index events_by_age on events (created_at);

-- PostgreSQL commits the transactions that notify one at a time. Rows that nobody has ever
-- subscribed to are spared that.
alter table carts add column watched boolean not null default false;
alter table orders add column watched boolean not null default false;

create function announce_change() returns trigger
language plpgsql set search_path from current as $$
begin
  if tg_op = 'UPDATE' then
    insert into events (subject_id, version, snapshot) values (new.id, new.version, to_jsonb(new));
  end if;
  perform pg_notify('pannier_' || tg_table_name, old.id);
  return null;
end
$$;

create trigger announce_change after update on carts
  for each row when (new.watched and new.version <> old.version) execute function announce_change();

create trigger announce_removal after delete on carts
  for each row when (old.watched) execute function announce_change();

create trigger announce_change after update on orders
  for each row when (new.watched and new.version <> old.version) execute function announce_change();
