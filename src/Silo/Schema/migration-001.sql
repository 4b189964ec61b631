-- A column named *_at holds milliseconds since 1970, UTC. Each Dialect turns the placeholders in braces into its column types.

CREATE TABLE schema_versions (
  version INTEGER NOT NULL PRIMARY KEY
);

-- Orleans' providers read their statements from this table, under these names.
CREATE TABLE OrleansQuery (
  QueryKey {text 64} NOT NULL PRIMARY KEY,
  QueryText {text} NOT NULL
);

CREATE TABLE grain_states (
  grain_key {text 200} NOT NULL,
  state_name {text 150} NOT NULL,
  version INTEGER NOT NULL,
  payload {blob} NULL,
  PRIMARY KEY (grain_key, state_name)
);

-- States that were written after their grain was last tended.
CREATE TABLE grain_marks (
  grain_key {text 200} NOT NULL,
  state_name {text 150} NOT NULL,
  version INTEGER NOT NULL,
  PRIMARY KEY (grain_key, state_name)
);

-- How far the lists have followed each user and workspace. The row outlives a deletion.
CREATE TABLE list_sources (
  source {text 200} NOT NULL PRIMARY KEY,
  revision BIGINT NOT NULL,
  deleted INTEGER NOT NULL,
  due_at BIGINT NULL
);
CREATE INDEX list_sources_due ON list_sources (due_at, source) WHERE due_at IS NOT NULL;

CREATE TABLE list_users (
  source {text 200} NOT NULL PRIMARY KEY,
  id {text 128} NOT NULL,
  status INTEGER NOT NULL,
  superadmin INTEGER NOT NULL,
  created_at BIGINT NOT NULL,
  last_login_at BIGINT NOT NULL,
  username {text 450} NOT NULL,
  email {text 450} NOT NULL,
  display_name {text 450} NOT NULL,
  search_text {text 2000} NOT NULL,
  body {blob} NOT NULL
);
CREATE UNIQUE INDEX list_users_id ON list_users (id);
CREATE INDEX list_users_created ON list_users (created_at, id);
CREATE INDEX list_users_login ON list_users (last_login_at, id);
CREATE INDEX list_users_username ON list_users (username, id);
CREATE INDEX list_users_email ON list_users (email, id);
CREATE INDEX list_users_name ON list_users (display_name, id);
CREATE INDEX list_users_suspended ON list_users (created_at, id) WHERE status = 1;
CREATE INDEX list_users_superadmins ON list_users (id) WHERE superadmin = 1;

CREATE TABLE list_workspaces (
  source {text 200} NOT NULL PRIMARY KEY,
  id {text 128} NOT NULL,
  archived INTEGER NOT NULL,
  member_count BIGINT NOT NULL,
  search_text {text 2000} NOT NULL,
  body {blob} NOT NULL
);
CREATE UNIQUE INDEX list_workspaces_id ON list_workspaces (id);

-- No foreign keys: an entry outlives whatever it names.
CREATE TABLE audit_entries (
  arrival {serial},
  source {text 200} NOT NULL,
  sequence_number BIGINT NOT NULL,
  id {text 450} NOT NULL,
  happened_at BIGINT NOT NULL,
  action_name {text 450} NOT NULL,
  actor_type {text 450} NOT NULL,
  actor_id {text 450} NOT NULL,
  via_key_id {text 450} NULL,
  as_superadmin INTEGER NOT NULL,
  target_type {text 450} NOT NULL,
  target_id {text 450} NOT NULL,
  workspace_id {text 128} NULL,
  search_text {text 2000} NOT NULL,
  data {text} NOT NULL
);
CREATE UNIQUE INDEX audit_entries_source ON audit_entries (source, sequence_number);
CREATE INDEX audit_entries_time ON audit_entries (happened_at, arrival);
CREATE INDEX audit_entries_workspace ON audit_entries (workspace_id, happened_at, arrival);
CREATE INDEX audit_entries_action ON audit_entries (action_name, happened_at, arrival);
CREATE INDEX audit_entries_actor ON audit_entries (actor_id, happened_at, arrival);
CREATE INDEX audit_entries_target ON audit_entries (target_id, happened_at, arrival);

CREATE TABLE protection_keys (
  name {text 200} NOT NULL PRIMARY KEY,
  element {text} NOT NULL
);

-- Orleans' membership table, which stays empty on SQLite. Every change to a member raises the one version.
CREATE TABLE cluster_version (
  version INTEGER NOT NULL PRIMARY KEY
);
INSERT INTO cluster_version (version) VALUES (0);

CREATE TABLE cluster_members (
  address {text 64} NOT NULL,
  port INTEGER NOT NULL,
  generation INTEGER NOT NULL,
  silo_name {text 256} NOT NULL,
  host_name {text 256} NOT NULL,
  status INTEGER NOT NULL,
  gateway_port INTEGER NOT NULL,
  suspicions {text} NULL,
  start_time {time} NOT NULL,
  alive_time {time} NOT NULL,
  -- When the silo first and last renewed its lease here, by the database's clock.
  first_renewed_at BIGINT NULL,
  last_renewed_at BIGINT NULL,
  PRIMARY KEY (address, port, generation)
);
