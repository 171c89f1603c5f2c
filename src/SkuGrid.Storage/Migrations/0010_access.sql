-- A key is kept only as its SHA-256 digest. One that is revoked keeps its row, so that its name stays its own.
CREATE TABLE named_keys (
  name text PRIMARY KEY,
  role text NOT NULL,
  digest text NOT NULL UNIQUE,
  -- Milliseconds since 1970, UTC.
  created_at bigint NOT NULL,
  revoked_at bigint
);

-- The browsers that have signed out, until their sign-in would have run out anyway.
CREATE TABLE sign_outs (
  session text PRIMARY KEY,
  expires_at bigint NOT NULL
);

-- Who changed what. Ids are given under the store's lock, so they commit in order.
CREATE TABLE audit (
  id bigint PRIMARY KEY,
  made_at bigint NOT NULL,
  actor text NOT NULL,
  action text NOT NULL,
  sku text,
  location text,
  day integer,
  -- As JSON.
  was text,
  became text
);
CREATE INDEX audit_by_sku ON audit (sku, id) WHERE sku IS NOT NULL;
