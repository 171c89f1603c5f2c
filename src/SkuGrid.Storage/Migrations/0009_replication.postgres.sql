-- A table without a primary key cannot be updated once it is part of a publication.
ALTER TABLE store ADD COLUMN id integer PRIMARY KEY DEFAULT 1;
ALTER TABLE supplier_closures ADD PRIMARY KEY (supplier, first_day, last_day);

-- New orders are MessagePack. Those that are there stay JSON. A column of SQLite takes either as it is.
ALTER TABLE orders ALTER COLUMN detail TYPE bytea USING convert_to(detail, 'UTF8');

-- Every row of these is rewritten in each period. With room on its page, that needs no new index entry and no vacuum.
ALTER TABLE grain_state SET (fillfactor = 50);
ALTER TABLE skus SET (fillfactor = 50);

-- A later version is no first row, which it would become if a failover had lost the first.
UPDATE OrleansQuery SET QueryText =
 'INSERT INTO grain_state (state_name, grain_key, version, payload)
  SELECT @GrainTypeString, @GrainIdExtensionString, COALESCE(@GrainStateVersion, 0) + 1, @PayloadBinary
  WHERE @GrainStateVersion IS NULL
    OR EXISTS (SELECT FROM grain_state WHERE state_name = @GrainTypeString AND grain_key = @GrainIdExtensionString)
  ON CONFLICT (state_name, grain_key) DO UPDATE SET version = excluded.version, payload = excluded.payload
  WHERE grain_state.version = excluded.version - 1
  RETURNING version AS NewGrainStateVersion'
WHERE QueryKey = 'WriteToStorageKey';
