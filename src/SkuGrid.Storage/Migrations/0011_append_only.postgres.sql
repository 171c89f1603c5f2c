CREATE FUNCTION refuse_change_of_audit() RETURNS trigger LANGUAGE plpgsql
AS 'BEGIN RAISE EXCEPTION ''The table audit can only be added to.''; END';

CREATE TRIGGER audit_is_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change_of_audit();
