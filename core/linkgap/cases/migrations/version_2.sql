-- What format version 2 changes. version_2.py then rewrites the rows.

-- A case without an owner belongs to the local user and the administrators.
ALTER TABLE cases ADD COLUMN owner TEXT;
CREATE TABLE members (
    case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
    user TEXT NOT NULL CHECK (user != ''),
    role TEXT NOT NULL CHECK (role IN ('reader', 'editor')),
    PRIMARY KEY (case_id, user)
);

-- A case without files has a network that was given whole, and no shaping.
ALTER TABLE cases ADD COLUMN shaping TEXT;
-- Its groups, marks and candidates stay as they were entered. This is what they come to under the shaping.
ALTER TABLE cases ADD COLUMN followed TEXT;
-- The method whose communities were taken as the groups, if they were.
ALTER TABLE cases ADD COLUMN groups_from TEXT;
CREATE TABLE files (
    id TEXT PRIMARY KEY,
    case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
    name TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    sheet TEXT NOT NULL,
    rows INTEGER NOT NULL,
    added TEXT NOT NULL,
    records BLOB NOT NULL
);
CREATE INDEX files_by_case ON files (case_id);

-- Cases and jobs refer to a network by its key, so it is stored once.
ALTER TABLE networks RENAME TO networks_of_version_1;
CREATE TABLE networks (
    case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
    key TEXT NOT NULL,
    document TEXT NOT NULL,
    PRIMARY KEY (case_id, key)
);
ALTER TABLE jobs ADD COLUMN network_key TEXT;
-- What an analysis depends on. It is stale once the case no longer matches this.
ALTER TABLE jobs ADD COLUMN basis TEXT NOT NULL DEFAULT '';

-- The defaults describe the links of version 1: they need a sign-in, and do not expire.
ALTER TABLE shares ADD COLUMN public INTEGER NOT NULL DEFAULT 0;
ALTER TABLE shares ADD COLUMN expires TEXT;
CREATE INDEX shares_by_job ON shares (job_id);

-- The activity log. Events outlive their case, so whatever may name it or its people is in `details`, which do not.
CREATE TABLE events (
    id INTEGER PRIMARY KEY,
    case_id TEXT NOT NULL,
    time TEXT NOT NULL,
    user TEXT NOT NULL,
    action TEXT NOT NULL,
    summary TEXT NOT NULL
);
CREATE INDEX events_by_case ON events (case_id, time);
CREATE TABLE details (
    event_id INTEGER PRIMARY KEY REFERENCES events,
    case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
    text TEXT NOT NULL
);
CREATE INDEX details_by_case ON details (case_id);
-- Who may still read the log of a deleted case.
CREATE TABLE deleted_cases (
    id TEXT PRIMARY KEY,
    owner TEXT,
    deleted TEXT NOT NULL
);

CREATE TRIGGER events_are_not_changed BEFORE UPDATE ON events
BEGIN SELECT RAISE(ABORT, 'the activity log cannot be edited'); END;
CREATE TRIGGER events_are_not_deleted BEFORE DELETE ON events
BEGIN SELECT RAISE(ABORT, 'the activity log cannot be edited'); END;
CREATE TRIGGER events_are_not_replaced BEFORE INSERT ON events
WHEN EXISTS (SELECT 1 FROM events WHERE id = NEW.id)
BEGIN SELECT RAISE(ABORT, 'the activity log cannot be edited'); END;
CREATE TRIGGER details_are_not_changed BEFORE UPDATE ON details
BEGIN SELECT RAISE(ABORT, 'the activity log cannot be edited'); END;
CREATE TRIGGER details_go_only_with_their_case BEFORE DELETE ON details
WHEN EXISTS (SELECT 1 FROM cases WHERE id = OLD.case_id)
BEGIN SELECT RAISE(ABORT, 'the activity log cannot be edited'); END;
CREATE TRIGGER details_are_not_replaced BEFORE INSERT ON details
WHEN EXISTS (SELECT 1 FROM details WHERE event_id = NEW.event_id)
BEGIN SELECT RAISE(ABORT, 'the activity log cannot be edited'); END;
