-- How the shop writes money and numbers. Empty is the default.
ALTER TABLE store ADD COLUMN currency text NOT NULL DEFAULT '';
ALTER TABLE store ADD COLUMN numbers text NOT NULL DEFAULT '';

-- The product's name in small letters, to search and sort by, and its class by the latest plan.
ALTER TABLE skus ADD COLUMN name text COLLATE $ordinal$ NOT NULL DEFAULT '';
ALTER TABLE skus ADD COLUMN class text NOT NULL DEFAULT 'C';
CREATE INDEX skus_by_group ON skus (group_path);

-- The period in which the first receipt of any of its SKUs was known. What was due earlier came without one.
ALTER TABLE accounts ADD COLUMN receipts_since integer;
UPDATE accounts SET receipts_since = (
    SELECT MIN(known_period) FROM skus JOIN receipts ON sku_id = skus.id
    WHERE skus.supplier = accounts.supplier AND skus.location = accounts.location
);

-- What reports sum, with the money and the targets as they stood at the tick. NULL is unknown, or none.
ALTER TABLE orders ADD COLUMN unit_cost double precision;
ALTER TABLE orders ADD COLUMN demand double precision;
ALTER TABLE orders ADD COLUMN turnover double precision;
ALTER TABLE orders ADD COLUMN lost_margin double precision;
ALTER TABLE orders ADD COLUMN wasted double precision;
ALTER TABLE orders ADD COLUMN waste_value double precision;
ALTER TABLE orders ADD COLUMN expected double precision;
ALTER TABLE orders ADD COLUMN fill_rate double precision;
ALTER TABLE orders ADD COLUMN non_stockout double precision;
-- The units of dead stock.
ALTER TABLE orders ADD COLUMN dead double precision;
-- The value of a line that its supplier's terms have held back.
ALTER TABLE orders ADD COLUMN held double precision;
-- 1 where a buyer should look at the line, and 2 where that is since its supplier's terms cannot be met.
ALTER TABLE orders ADD COLUMN look integer;

-- Sums over a finished run's orders. Each SKU is in one row of each value of rolled_up.
CREATE TABLE stock_sums (
    period integer NOT NULL,
    -- What is summed away, and left empty: the sum of 1 for the location, 2 for the supplier and 4 for the group.
    rolled_up integer NOT NULL,
    location text COLLATE $ordinal$ NOT NULL,
    supplier text COLLATE $ordinal$ NOT NULL,
    group_path text COLLATE $ordinal$ NOT NULL,
    class text NOT NULL,
    skus double precision NOT NULL,
    unpriced double precision NOT NULL,
    on_hand double precision NOT NULL,
    stock_value double precision NOT NULL,
    demand double precision NOT NULL,
    demand_value double precision NOT NULL,
    dead double precision NOT NULL,
    dead_value double precision NOT NULL,
    -- The rest are of the period before.
    sold double precision NOT NULL,
    lost double precision NOT NULL,
    lost_margin double precision NOT NULL,
    wasted double precision NOT NULL,
    waste_value double precision NOT NULL,
    judged double precision NOT NULL,
    error double precision NOT NULL,
    excess double precision NOT NULL,
    fill_demand double precision NOT NULL,
    fill_asked double precision NOT NULL,
    fill_served double precision NOT NULL,
    stocked_periods double precision NOT NULL,
    stocked_asked double precision NOT NULL,
    stocked_served double precision NOT NULL,
    PRIMARY KEY (period, rolled_up, location, supplier, group_path, class)
);

-- A change to many SKUs' settings. Its rows of the table audit hold what an undo needs.
CREATE TABLE bulk_changes (
    id integer PRIMARY KEY,
    made_at bigint NOT NULL,
    actor text NOT NULL,
    -- The filter and the settings, as JSON.
    request text NOT NULL,
    skus integer NOT NULL,
    after_audit_id bigint NOT NULL,
    last_audit_id bigint NOT NULL,
    undone_at bigint
);

-- The latest study of each kind, as JSON. It can always be run again.
CREATE TABLE studies (
    kind text PRIMARY KEY,
    result text NOT NULL
);
