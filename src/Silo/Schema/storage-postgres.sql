-- The statements of Orleans' storage provider. storage-sqlite.sql explains their names and results.

-- name: ReadFromStorageKey
SELECT payload AS PayloadBinary, version AS Version
FROM grain_states
WHERE grain_key = @GrainIdExtensionString AND state_name = @GrainTypeString;

-- name: WriteToStorageKey
WITH created AS (
  INSERT INTO grain_states (grain_key, state_name, version, payload)
  SELECT @GrainIdExtensionString, @GrainTypeString, 1, @PayloadBinary
  WHERE @GrainStateVersion IS NULL
  ON CONFLICT DO NOTHING
  RETURNING version
), replaced AS (
  UPDATE grain_states SET version = version + 1, payload = @PayloadBinary
  WHERE grain_key = @GrainIdExtensionString AND state_name = @GrainTypeString AND version = @GrainStateVersion
  RETURNING version
), marked AS (
  INSERT INTO grain_marks (grain_key, state_name, version)
  SELECT @GrainIdExtensionString, @GrainTypeString, version
  FROM (SELECT version FROM created UNION ALL SELECT version FROM replaced) AS written
  ON CONFLICT (grain_key, state_name) DO UPDATE SET version = excluded.version
  RETURNING version
)
SELECT max(version) AS NewGrainStateVersion FROM marked;

-- name: ClearStorageKey
WITH cleared AS (
  UPDATE grain_states SET version = version + 1, payload = NULL
  WHERE grain_key = @GrainIdExtensionString AND state_name = @GrainTypeString AND version = @GrainStateVersion
  RETURNING version
)
SELECT max(version) AS NewGrainStateVersion FROM cleared;
