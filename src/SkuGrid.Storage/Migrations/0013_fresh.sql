-- The parts of a count that have an expiry date: the last day on which they can be sold.
CREATE TABLE counted_lots (
  period integer NOT NULL,
  sku_id integer NOT NULL,
  last_day integer NOT NULL,
  quantity double precision NOT NULL,
  PRIMARY KEY (sku_id, period, last_day)
);

-- What staff have thrown away.
CREATE TABLE waste (
  sku_id integer NOT NULL,
  day integer NOT NULL,
  quantity double precision NOT NULL,
  PRIMARY KEY (sku_id, day)
);
