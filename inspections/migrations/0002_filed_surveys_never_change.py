from django.db import migrations

FORWARD = """
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE integrity_constraint_violation
        USING MESSAGE = 'This row of ' || TG_TABLE_NAME || ' is final, and cannot be changed or deleted.';
END $$;

CREATE TRIGGER is_final BEFORE UPDATE OR DELETE ON inspections_survey
    FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER is_final BEFORE UPDATE OR DELETE ON inspections_finding
    FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER is_final BEFORE UPDATE OR DELETE ON inspections_element
    FOR EACH ROW EXECUTE FUNCTION refuse_change();

-- Positions are unique within a survey, so once its counts are filled no row can be added.
CREATE FUNCTION refuse_late_row() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NOT EXISTS (
        SELECT FROM inspections_survey
        WHERE id = NEW.survey_id AND NEW.position < CASE TG_TABLE_NAME
            WHEN 'inspections_finding' THEN finding_count ELSE element_count END
    ) THEN
        RAISE integrity_constraint_violation USING MESSAGE = 'Nothing can be added to a filed survey.';
    END IF;
    RETURN NEW;
END $$;

CREATE TRIGGER was_filed_with_survey BEFORE INSERT ON inspections_finding
    FOR EACH ROW EXECUTE FUNCTION refuse_late_row();
CREATE TRIGGER was_filed_with_survey BEFORE INSERT ON inspections_element
    FOR EACH ROW EXECUTE FUNCTION refuse_late_row();
"""

BACKWARD = "DROP FUNCTION refuse_change, refuse_late_row CASCADE;"


class Migration(migrations.Migration):
    dependencies = [("inspections", "0001_initial")]
    operations = [migrations.RunSQL(FORWARD, BACKWARD)]
