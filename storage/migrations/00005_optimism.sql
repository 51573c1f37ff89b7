-- +goose Up

-- The stamp changes with all that an action knows of its speaker: the members,
-- which incidents are open and where, and whether a catalog is loaded.
ALTER TABLE site ADD COLUMN stamp uuid NOT NULL DEFAULT gen_random_uuid();

-- +goose StatementBegin
CREATE FUNCTION restamp() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE site SET stamp = gen_random_uuid();
    RETURN NULL;
END
$$;
-- +goose StatementEnd

-- These wait for the commit, so that a long import does not hold the one row.
CREATE CONSTRAINT TRIGGER incident_added AFTER INSERT OR DELETE ON incidents INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION restamp();
CREATE CONSTRAINT TRIGGER incident_changed AFTER UPDATE ON incidents INITIALLY DEFERRED
    FOR EACH ROW WHEN ((old.name, old.open, old.channels) <> (new.name, new.open, new.channels))
    EXECUTE FUNCTION restamp();
CREATE CONSTRAINT TRIGGER member_changed AFTER INSERT OR UPDATE ON records INITIALLY DEFERRED
    FOR EACH ROW WHEN (starts_with(new.subject, 'member:')) EXECUTE FUNCTION restamp();
CREATE TRIGGER catalog_changed AFTER INSERT OR DELETE ON catalog
    FOR EACH STATEMENT EXECUTE FUNCTION restamp();

-- Tells an action whose commit was cut off whether a receipt is its own, or another delivery's.
ALTER TABLE receipts ADD COLUMN claim text NOT NULL DEFAULT '';

-- Fails a transaction that was worked out from what no longer holds.
-- +goose StatementBegin
CREATE FUNCTION require_unchanged(unchanged boolean) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF unchanged IS NOT TRUE THEN
        RAISE serialization_failure USING MESSAGE = 'another action came first, so this one starts again';
    END IF;
END
$$;
-- +goose StatementEnd
