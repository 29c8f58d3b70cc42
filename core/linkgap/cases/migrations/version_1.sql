-- The store's tables in format version 1. Released stores have exactly these, so this file never changes.
-- Large documents have tables of their own, because SQLite rewrites a whole row to change one field.

CREATE TABLE cases (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    created TEXT NOT NULL,
    updated TEXT NOT NULL,
    people INTEGER NOT NULL,
    links INTEGER NOT NULL,
    network_key TEXT NOT NULL,
    task TEXT NOT NULL,
    settings TEXT NOT NULL,
    marks TEXT NOT NULL,
    groups TEXT NOT NULL
);
CREATE TABLE networks (
    case_id TEXT PRIMARY KEY REFERENCES cases ON DELETE CASCADE,
    document TEXT NOT NULL
);
CREATE TABLE jobs (
    id TEXT PRIMARY KEY,
    case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
    kind TEXT NOT NULL,
    number INTEGER NOT NULL,
    method TEXT NOT NULL,
    time_limit REAL NOT NULL,
    created TEXT NOT NULL,
    started TEXT,
    state TEXT NOT NULL,
    message TEXT NOT NULL DEFAULT '',
    server TEXT,
    worker TEXT,
    output_key TEXT,
    status TEXT,
    sentence TEXT,
    history TEXT NOT NULL DEFAULT '[]'
);
CREATE INDEX jobs_by_case ON jobs (case_id);
CREATE INDEX jobs_by_state ON jobs (state);
CREATE TABLE inputs (
    job_id TEXT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    document TEXT NOT NULL
);
CREATE TABLE outputs (
    job_id TEXT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    document TEXT NOT NULL
);
CREATE TABLE shares (
    token TEXT PRIMARY KEY,
    job_id TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
    anonymous INTEGER NOT NULL,
    created TEXT NOT NULL
);
