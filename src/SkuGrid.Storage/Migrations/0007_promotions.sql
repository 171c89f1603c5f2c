-- The code of the country whose public holidays count as events; empty for none.
ALTER TABLE store ADD COLUMN country text NOT NULL DEFAULT '';

-- A SKU's stretches of days with one promotion and price. They do not overlap. An empty kind is a price alone.
CREATE TABLE promotions (
  sku_id integer NOT NULL,
  first_day integer NOT NULL,
  last_day integer NOT NULL,
  kind text NOT NULL,
  price double precision,
  PRIMARY KEY (sku_id, last_day)
);

CREATE INDEX promotions_by_day ON promotions (last_day);

-- A SKU's forecast follows the prices of its group at its location.
CREATE INDEX skus_by_location ON skus (location, id);

-- A row for each day of an event. An empty location stands for all.
CREATE TABLE events (
  day integer NOT NULL,
  name text NOT NULL,
  location text NOT NULL,
  PRIMARY KEY (day, name, location)
);
