-- An unfinished run's SKUs, in ranges that are ticked side by side. The run's own row counts only what came before them.
CREATE TABLE run_parts (
  -- That of the run, which tells it from another of the same period that a failover has lost.
  started_at bigint NOT NULL,
  -- The part has the ids above the first of these, through the second.
  after_sku_id integer NOT NULL,
  last_sku_id integer NOT NULL,
  -- How many of them have a committed result, which is its cursor.
  done integer NOT NULL,
  failed integer NOT NULL,
  PRIMARY KEY (after_sku_id)
);
