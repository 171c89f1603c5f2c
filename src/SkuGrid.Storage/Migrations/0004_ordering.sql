-- An empty supplier stands for all.
CREATE TABLE supplier_closures (
  supplier text NOT NULL,
  first_day integer NOT NULL,
  last_day integer NOT NULL
);

-- A planner's quantity for a period's order. It may come before the tick, and outlasts a replan.
CREATE TABLE overrides (
  period integer NOT NULL,
  sku_id integer NOT NULL,
  quantity double precision NOT NULL,
  -- Milliseconds since 1970, UTC.
  set_at bigint NOT NULL,
  PRIMARY KEY (period, sku_id)
);

-- Changes to what is on order, made between ticks. Ids are given under the store's lock, so they commit in order.
CREATE TABLE amendments (
  id integer PRIMARY KEY,
  sku_id integer NOT NULL,
  -- The tick after this period takes the row in, if the grain has not already.
  known_period integer NOT NULL,
  period integer NOT NULL,
  due_period integer NOT NULL,
  change double precision NOT NULL,
  -- Set where a sale was reordered at once.
  sale_id text,
  sold double precision NOT NULL,
  made_at bigint NOT NULL
);
CREATE INDEX amendments_by_sku ON amendments (sku_id, known_period);
CREATE UNIQUE INDEX amendments_by_sale ON amendments (sku_id, sale_id);

-- Of the period before the order's.
ALTER TABLE orders ADD COLUMN sold double precision NOT NULL DEFAULT 0;
ALTER TABLE orders ADD COLUMN lost double precision NOT NULL DEFAULT 0;
ALTER TABLE orders ADD COLUMN alert text;
ALTER TABLE orders ADD COLUMN at_stake double precision;
CREATE INDEX orders_by_stake ON orders (period, at_stake) WHERE at_stake IS NOT NULL;

-- Sums over a finished run's orders. They can always be summed again.
CREATE TABLE run_totals (
  period integer PRIMARY KEY,
  ordering integer NOT NULL,
  ordered double precision NOT NULL,
  on_hand double precision NOT NULL,
  sold double precision NOT NULL,
  lost double precision NOT NULL
);
INSERT INTO run_totals SELECT period, COUNT(CASE WHEN quantity > 0 THEN 1 END), SUM(quantity), SUM(on_hand), 0, 0 FROM orders GROUP BY period;
