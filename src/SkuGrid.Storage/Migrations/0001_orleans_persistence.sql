-- A script serves both PostgreSQL and SQLite unless its name says otherwise; words between dollar signs are filled in for each.
-- Orleans's AdoNet providers read their statements from this table.
CREATE TABLE OrleansQuery (
  QueryKey text PRIMARY KEY,
  QueryText text NOT NULL
);

-- Orleans splits a key into two numbers and a text. Every key here has a prefix that is no number, so it arrives whole as the text.
CREATE TABLE grain_state (
  state_name text NOT NULL,
  grain_key text NOT NULL,
  version integer NOT NULL,
  payload $blob$,
  PRIMARY KEY (state_name, grain_key)
);

INSERT INTO OrleansQuery (QueryKey, QueryText) VALUES
('ReadFromStorageKey',
 'SELECT payload AS PayloadBinary, version AS Version FROM grain_state
  WHERE state_name = @GrainTypeString AND grain_key = @GrainIdExtensionString'),
-- A stale writer changes no row, which Orleans reports as a conflict. Rows are never deleted, so none can be recreated.
('WriteToStorageKey',
 'INSERT INTO grain_state (state_name, grain_key, version, payload)
  VALUES (@GrainTypeString, @GrainIdExtensionString, COALESCE(@GrainStateVersion, 0) + 1, @PayloadBinary)
  ON CONFLICT (state_name, grain_key) DO UPDATE SET version = excluded.version, payload = excluded.payload
  WHERE grain_state.version = excluded.version - 1
  RETURNING version AS NewGrainStateVersion'),
('ClearStorageKey',
 'UPDATE grain_state SET version = version + 1, payload = NULL
  WHERE state_name = @GrainTypeString AND grain_key = @GrainIdExtensionString AND version = @GrainStateVersion
  RETURNING version AS NewGrainStateVersion');
