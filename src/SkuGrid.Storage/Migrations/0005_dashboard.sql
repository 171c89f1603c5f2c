-- The keys that protect the dashboard's cookies and forms, so that any node accepts what another has issued.
-- One key a day at most, so that nodes which start together settle on the same.
CREATE TABLE protection_keys (
  day integer PRIMARY KEY,
  xml text NOT NULL
);
