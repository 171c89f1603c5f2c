-- What a stock list shows to be on its way, without a date.
ALTER TABLE counts ADD COLUMN incoming double precision NOT NULL DEFAULT 0;

-- Where days are summed into longer periods: the weekdays that have had rows, as bits from Sunday.
ALTER TABLE store ADD COLUMN weekdays_with_rows integer NOT NULL DEFAULT 0;

-- Enough of a SKU's latest till lines to tell a late line from one that is sent again.
CREATE TABLE sales_lines (
  sku_id integer PRIMARY KEY,
  batches $blob$ NOT NULL
);

-- What the orders of a period, or of the first tick after it, must say in their notes.
-- An empty sku stands for a whole location, and with an empty location for everything.
CREATE TABLE doubts (
  period integer NOT NULL,
  kind text NOT NULL,
  sku text NOT NULL,
  location text NOT NULL,
  note text NOT NULL,
  PRIMARY KEY (period, kind, sku, location)
);

-- The options with which a file was read, a line each, by the hash of its header.
CREATE TABLE readings (
  header text PRIMARY KEY,
  options text NOT NULL
);

-- The unit in which a product's sales are stored, where they came with one.
CREATE TABLE units (
  sku text PRIMARY KEY,
  unit text NOT NULL
);
