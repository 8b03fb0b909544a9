-- +goose Up
-- Graphs stored before this migration keep opening on their gates.
ALTER TABLE graphs ADD opens_as_map INTEGER NOT NULL DEFAULT 0;

-- What a graph's saved views count toward their limit.
ALTER TABLE graphs ADD view_bytes INTEGER NOT NULL DEFAULT 0;
UPDATE graphs SET view_bytes = (SELECT coalesce(sum(length(data) + 1024), 0) FROM blobs WHERE graph_id = graphs.id AND kind = 'view');
CREATE INDEX graphs_by_view_bytes ON graphs (view_bytes); -- so that their sum reads no rows

-- An output without a row here is never evicted.
CREATE TABLE results (
    graph_id   TEXT NOT NULL REFERENCES graphs ON DELETE CASCADE,
    task_key   TEXT NOT NULL,
    tier       INTEGER NOT NULL, -- lower tiers are evicted first
    made_by    TEXT NOT NULL, -- the program's version
    bytes      INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    PRIMARY KEY (graph_id, task_key)
) STRICT;
CREATE INDEX results_by_tier ON results (tier, created_at);

-- The outputs that a result was computed from.
CREATE TABLE inputs (
    graph_id  TEXT NOT NULL,
    task_key  TEXT NOT NULL,
    input_key TEXT NOT NULL,
    PRIMARY KEY (graph_id, task_key, input_key),
    FOREIGN KEY (graph_id, task_key) REFERENCES results ON DELETE CASCADE
) STRICT;
CREATE INDEX inputs_by_input ON inputs (graph_id, input_key);
