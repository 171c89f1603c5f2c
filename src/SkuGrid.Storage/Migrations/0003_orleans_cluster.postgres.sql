-- Membership and reminders, which only a cluster on PostgreSQL needs.
CREATE TABLE membership_version (
  deployment_id text PRIMARY KEY,
  version integer NOT NULL
);

CREATE TABLE membership (
  deployment_id text NOT NULL,
  address text NOT NULL,
  port integer NOT NULL,
  generation integer NOT NULL,
  silo_name text NOT NULL,
  host_name text NOT NULL,
  status integer NOT NULL,
  proxy_port integer,
  suspect_times text,
  start_time timestamptz NOT NULL,
  alive_time timestamptz NOT NULL,
  PRIMARY KEY (deployment_id, address, port, generation)
);

CREATE VIEW membership_rows AS
SELECT v.deployment_id, address AS Address, port AS Port, generation AS Generation, silo_name AS SiloName, host_name AS HostName,
  status AS Status, proxy_port AS ProxyPort, suspect_times AS SuspectTimes, start_time AS StartTime, alive_time AS IAmAliveTime, v.version AS Version
FROM membership_version v LEFT JOIN membership m ON m.deployment_id = v.deployment_id;

CREATE TABLE reminders (
  service_id text NOT NULL,
  grain_id text NOT NULL,
  name text NOT NULL,
  start_time timestamptz NOT NULL,
  period bigint NOT NULL,
  grain_hash integer NOT NULL,
  version integer NOT NULL,
  PRIMARY KEY (service_id, grain_id, name)
);

CREATE VIEW reminder_rows AS
SELECT service_id, grain_hash, grain_id AS GrainId, name AS ReminderName, start_time AS StartTime, period AS Period, version AS Version FROM reminders;

INSERT INTO OrleansQuery (QueryKey, QueryText) VALUES
('InsertMembershipVersionKey',
 'WITH added AS (INSERT INTO membership_version VALUES (@DeploymentId, 0) ON CONFLICT DO NOTHING RETURNING 1)
  SELECT EXISTS (SELECT FROM added)'),
-- Each change is one statement that first raises the version, so of two racing changes only one finds the version it expects.
('InsertMembershipKey',
 'WITH raised AS (
    UPDATE membership_version SET version = version + 1 WHERE deployment_id = @DeploymentId AND version = @Version
      AND NOT EXISTS (SELECT FROM membership WHERE (deployment_id, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation))
    RETURNING 1),
  added AS (
    INSERT INTO membership (deployment_id, address, port, generation, silo_name, host_name, status, proxy_port, start_time, alive_time)
    SELECT @DeploymentId, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, @StartTime, @IAmAliveTime FROM raised
    RETURNING 1)
  SELECT EXISTS (SELECT FROM added)'),
('UpdateMembershipKey',
 'WITH raised AS (
    UPDATE membership_version SET version = version + 1 WHERE deployment_id = @DeploymentId AND version = @Version
      AND EXISTS (SELECT FROM membership WHERE (deployment_id, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation))
    RETURNING 1),
  changed AS (
    UPDATE membership SET status = @Status, suspect_times = @SuspectTimes, alive_time = GREATEST(alive_time, @IAmAliveTime)
    WHERE (deployment_id, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation) AND EXISTS (SELECT FROM raised)
    RETURNING 1)
  SELECT EXISTS (SELECT FROM changed)'),
('UpdateIAmAlivetimeKey',
 'UPDATE membership SET alive_time = GREATEST(alive_time, @IAmAliveTime)
  WHERE (deployment_id, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation)'),
('MembershipReadAllKey',
 'SELECT * FROM membership_rows WHERE deployment_id = @DeploymentId'),
('MembershipReadRowKey',
 'SELECT r.Address, r.Port, r.Generation, r.SiloName, r.HostName, r.Status, r.ProxyPort, r.SuspectTimes, r.StartTime, r.IAmAliveTime, v.version AS Version
  FROM membership_version v LEFT JOIN membership_rows r ON (r.deployment_id, r.Address, r.Port, r.Generation) = (v.deployment_id, @Address, @Port, @Generation)
  WHERE v.deployment_id = @DeploymentId'),
('GatewaysQueryKey',
 'SELECT Address, ProxyPort, Generation FROM membership_rows WHERE deployment_id = @DeploymentId AND Status = @Status AND ProxyPort > 0'),
('DeleteMembershipTableEntriesKey',
 'WITH members AS (DELETE FROM membership WHERE deployment_id = @DeploymentId)
  DELETE FROM membership_version WHERE deployment_id = @DeploymentId'),
-- Status 6 is Dead.
('CleanupDefunctSiloEntriesKey',
 'DELETE FROM membership WHERE deployment_id = @DeploymentId AND alive_time < @IAmAliveTime AND status = 6'),
('UpsertReminderRowKey',
 'INSERT INTO reminders VALUES (@ServiceId, @GrainId, @ReminderName, @StartTime, @Period, @GrainHash, 0)
  ON CONFLICT (service_id, grain_id, name) DO UPDATE
  SET start_time = excluded.start_time, period = excluded.period, grain_hash = excluded.grain_hash, version = reminders.version + 1
  RETURNING version AS Version'),
('ReadReminderRowKey',
 'SELECT * FROM reminder_rows WHERE service_id = @ServiceId AND GrainId = @GrainId AND ReminderName = @ReminderName'),
('ReadReminderRowsKey',
 'SELECT * FROM reminder_rows WHERE service_id = @ServiceId AND GrainId = @GrainId'),
('ReadRangeRows1Key',
 'SELECT * FROM reminder_rows WHERE service_id = @ServiceId AND grain_hash > @BeginHash AND grain_hash <= @EndHash'),
('ReadRangeRows2Key',
 'SELECT * FROM reminder_rows WHERE service_id = @ServiceId AND (grain_hash > @BeginHash OR grain_hash <= @EndHash)'),
('DeleteReminderRowKey',
 'WITH gone AS (DELETE FROM reminders WHERE (service_id, grain_id, name, version) = (@ServiceId, @GrainId, @ReminderName, @Version) RETURNING 1)
  SELECT EXISTS (SELECT FROM gone)'),
('DeleteReminderRowsKey',
 'DELETE FROM reminders WHERE service_id = @ServiceId');
