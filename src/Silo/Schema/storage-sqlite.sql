-- The statements of Orleans' storage provider. It calls our key GrainIdExtensionString and our state name
-- GrainTypeString. A write or a clear always returns one row, whose version is NULL when another writer won.

-- name: ReadFromStorageKey
SELECT payload AS PayloadBinary, version AS Version
FROM grain_states
WHERE grain_key = @GrainIdExtensionString AND state_name = @GrainTypeString;

-- name: WriteToStorageKey
INSERT INTO grain_states (grain_key, state_name, version, payload)
SELECT @GrainIdExtensionString, @GrainTypeString, 1, @PayloadBinary
WHERE @GrainStateVersion IS NULL
  OR EXISTS (SELECT 1 FROM grain_states WHERE grain_key = @GrainIdExtensionString AND state_name = @GrainTypeString)
ON CONFLICT DO UPDATE SET version = version + 1, payload = excluded.payload WHERE version = @GrainStateVersion;

INSERT INTO grain_marks (grain_key, state_name, version)
SELECT @GrainIdExtensionString, @GrainTypeString, coalesce(@GrainStateVersion, 0) + 1
WHERE changes() = 1
ON CONFLICT DO UPDATE SET version = excluded.version;

SELECT CASE WHEN changes() = 1 THEN coalesce(@GrainStateVersion, 0) + 1 END AS NewGrainStateVersion;

-- name: ClearStorageKey
UPDATE grain_states SET version = version + 1, payload = NULL
WHERE grain_key = @GrainIdExtensionString AND state_name = @GrainTypeString AND version = @GrainStateVersion;

SELECT CASE WHEN changes() = 1 THEN @GrainStateVersion + 1 END AS NewGrainStateVersion;
