-- A period is a number from the store's calendar, and a day counts from 0001-01-01.

-- One row. Intake and the start of a run both lock it, so input never changes under a tick.
CREATE TABLE store (
  period_kind text,
  week_start text,
  -- Rises whenever input changes.
  revision integer NOT NULL
);
INSERT INTO store (revision) VALUES (0);

CREATE TABLE skus (
  id integer PRIMARY KEY,
  -- Text sorts by code point on both databases.
  sku text COLLATE $ordinal$ NOT NULL,
  location text COLLATE $ordinal$ NOT NULL,
  -- The settings as JSON, and again those that lists filter on.
  item text NOT NULL,
  group_path text COLLATE $ordinal$ NOT NULL,
  supplier text COLLATE $ordinal$ NOT NULL,
  active boolean NOT NULL,
  -- The period of the first row of sales.
  listed_period integer,
  planned_period integer,
  -- Set when history that the grain has already taken in has changed.
  refit boolean NOT NULL,
  -- The version of the pool that the grain was last fitted with.
  pool_version text,
  UNIQUE (sku, location)
);

-- A block holds the dated entries of 32 periods.
CREATE TABLE sales (
  sku_id integer NOT NULL,
  block integer NOT NULL,
  entries $blob$ NOT NULL,
  PRIMARY KEY (sku_id, block)
);

-- The periods for which sales have arrived. In any other, no row means unknown and not zero.
CREATE TABLE sales_periods (
  period integer PRIMARY KEY
);

-- How many of a location's SKUs sold anything, which shows when it was shut.
CREATE TABLE location_sales (
  location text NOT NULL,
  period integer NOT NULL,
  selling integer NOT NULL,
  PRIMARY KEY (location, period)
);

-- At most one row: what was learned across SKUs from the sales before the cut. It can always be learned again.
CREATE TABLE pools (
  from_period integer NOT NULL,
  cut_period integer PRIMARY KEY,
  pool text NOT NULL
);

CREATE TABLE counts (
  period integer NOT NULL,
  sku_id integer NOT NULL,
  on_hand double precision NOT NULL,
  PRIMARY KEY (period, sku_id)
);

-- The periods for which a list of all open orders was given, even an empty one.
CREATE TABLE open_order_lists (
  period integer PRIMARY KEY
);

CREATE TABLE open_orders (
  period integer NOT NULL,
  sku_id integer NOT NULL,
  due_period integer NOT NULL,
  quantity double precision NOT NULL,
  PRIMARY KEY (period, sku_id, due_period)
);

CREATE TABLE receipts (
  sku_id integer NOT NULL,
  -- The tick after this period books the row.
  known_period integer NOT NULL,
  day integer NOT NULL,
  quantity double precision NOT NULL,
  PRIMARY KEY (sku_id, known_period, day)
);

CREATE TABLE forecasts (
  sku_id integer NOT NULL,
  day integer NOT NULL,
  mean double precision NOT NULL,
  sd double precision,
  PRIMARY KEY (sku_id, day)
);

CREATE TABLE runs (
  period integer PRIMARY KEY,
  date text NOT NULL,
  attempt integer NOT NULL,
  revision integer NOT NULL,
  total integer NOT NULL,
  -- SKUs are ticked in the order of their ids; this is the last whose result is committed.
  last_sku_id integer NOT NULL,
  done integer NOT NULL,
  failed integer NOT NULL,
  -- Milliseconds since 1970, UTC.
  started_at bigint NOT NULL,
  finished_at bigint,
  -- Periods since the run before for which no sales had arrived.
  missing_sales integer NOT NULL
);

CREATE TABLE orders (
  period integer NOT NULL,
  sku_id integer NOT NULL,
  quantity double precision NOT NULL,
  on_hand double precision NOT NULL,
  in_transit double precision NOT NULL,
  forecast double precision NOT NULL,
  stockout_chance double precision NOT NULL,
  -- The order with all the figures that explain it, as JSON.
  detail text NOT NULL,
  PRIMARY KEY (period, sku_id)
);

CREATE TABLE failures (
  period integer NOT NULL,
  sku_id integer NOT NULL,
  reason text NOT NULL,
  PRIMARY KEY (period, sku_id)
);
