-- An empty location stands for all. The settings are JSON.
CREATE TABLE suppliers (
  supplier text NOT NULL,
  location text NOT NULL,
  settings text NOT NULL,
  PRIMARY KEY (supplier, location)
);

-- Each supplier and location that a SKU has had. The id ends the numbers of their purchase orders, and never changes.
CREATE TABLE accounts (
  id integer PRIMARY KEY,
  supplier text NOT NULL,
  location text NOT NULL,
  UNIQUE (supplier, location)
);
INSERT INTO accounts (id, supplier, location)
SELECT ROW_NUMBER() OVER (ORDER BY supplier, location), supplier, location
FROM (SELECT DISTINCT supplier, location FROM skus) pairs;

CREATE INDEX skus_by_account ON skus (supplier, location);

-- What sums up to a purchase order. Orders from before there were any have none of it.
ALTER TABLE orders ADD COLUMN account integer;
ALTER TABLE orders ADD COLUMN value double precision;
ALTER TABLE orders ADD COLUMN size double precision;
ALTER TABLE orders ADD COLUMN lead_time integer;
ALTER TABLE orders ADD COLUMN due_day integer;

ALTER TABLE runs ADD COLUMN budget double precision;

-- The accounts that the unfinished run has settled. Under a budget all are settled at once, as account 0.
CREATE TABLE run_settlements (
  started_at bigint NOT NULL,
  account integer NOT NULL,
  PRIMARY KEY (started_at, account)
);

-- Its lines are the period's orders of the account. All but the state and who set it can be summed again.
CREATE TABLE purchase_orders (
  period integer NOT NULL,
  account integer NOT NULL,
  state text NOT NULL,
  decided_by text,
  decided_at bigint,
  -- The tick that cancelled it, where it was still a draft then.
  lapsed_period integer,
  lines integer NOT NULL,
  value double precision NOT NULL,
  size double precision NOT NULL,
  lead_time integer NOT NULL,
  due_day integer NOT NULL,
  lines_received integer NOT NULL DEFAULT 0,
  lines_in_full integer NOT NULL DEFAULT 0,
  PRIMARY KEY (period, account)
);
CREATE INDEX purchase_orders_in_draft ON purchase_orders (period) WHERE state = 'Draft';

-- Which order a day's receipts were for. They named it by its 'number' or its 'date', or a tick made a 'guess'.
CREATE TABLE deliveries (
  sku_id integer NOT NULL,
  day integer NOT NULL,
  ordered_period integer NOT NULL,
  source text NOT NULL,
  quantity double precision NOT NULL,
  -- Those of the SKU at the time, for an order that SkuGrid did not place.
  account integer NOT NULL,
  lead_time integer NOT NULL,
  PRIMARY KEY (sku_id, day, ordered_period, source)
);
CREATE INDEX deliveries_by_order ON deliveries (ordered_period);

-- The periods whose orders have had deliveries that are not summed up yet.
CREATE TABLE new_deliveries (
  ordered_period integer PRIMARY KEY
);

-- How long each order took, by the stated lead time of its lines. It can be summed again from the deliveries.
CREATE TABLE arrivals (
  ordered_period integer NOT NULL,
  account integer NOT NULL,
  lead_time integer NOT NULL,
  periods integer NOT NULL,
  PRIMARY KEY (ordered_period, account, lead_time)
);

-- An open order may name its purchase order, by the period of that. 0 is none.
CREATE TABLE named_open_orders (
  period integer NOT NULL,
  sku_id integer NOT NULL,
  due_period integer NOT NULL,
  placed_period integer NOT NULL,
  quantity double precision NOT NULL,
  PRIMARY KEY (period, sku_id, due_period, placed_period)
);
INSERT INTO named_open_orders SELECT period, sku_id, due_period, 0, quantity FROM open_orders;
DROP TABLE open_orders;
ALTER TABLE named_open_orders RENAME TO open_orders;

-- What the webhook has still to be told. A row is written with its event, and deleted once that has been taken.
CREATE TABLE webhook_events (
  id text PRIMARY KEY,
  body text NOT NULL,
  -- Milliseconds since 1970, UTC.
  made_at bigint NOT NULL,
  tries integer NOT NULL,
  next_try_at bigint NOT NULL
);
