-- +goose Up
-- Graphs stored before this migration keep opening on their gates.
ALTER TABLE graphs ADD opens_as_map boolean NOT NULL DEFAULT false;

-- What a graph's saved views count toward their limit.
ALTER TABLE graphs ADD view_bytes bigint NOT NULL DEFAULT 0;
UPDATE graphs SET view_bytes = (SELECT coalesce(sum(length(data) + 1024), 0) FROM blobs WHERE graph_id = graphs.id AND kind = 'view');

-- An output without a row here is never evicted.
CREATE TABLE results (
    graph_id   text NOT NULL REFERENCES graphs ON DELETE CASCADE,
    task_key   text NOT NULL,
    tier       bigint NOT NULL, -- lower tiers are evicted first
    made_by    text NOT NULL, -- the program's version
    bytes      bigint NOT NULL,
    created_at bigint NOT NULL,
    PRIMARY KEY (graph_id, task_key)
);
CREATE INDEX results_by_tier ON results (tier, created_at);

-- The outputs that a result was computed from.
CREATE TABLE inputs (
    graph_id  text NOT NULL,
    task_key  text NOT NULL,
    input_key text NOT NULL,
    PRIMARY KEY (graph_id, task_key, input_key),
    FOREIGN KEY (graph_id, task_key) REFERENCES results ON DELETE CASCADE
);
CREATE INDEX inputs_by_input ON inputs (graph_id, input_key);
