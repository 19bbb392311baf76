from django.db import migrations

FORWARD = """
CREATE TRIGGER is_final BEFORE UPDATE OR DELETE ON inspections_withdrawal
    FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER is_final BEFORE UPDATE OR DELETE ON inspections_enclosure
    FOR EACH ROW EXECUTE FUNCTION refuse_change();
-- An upload that no survey encloses may be deleted. The foreign key protects the others.
CREATE TRIGGER is_final BEFORE UPDATE ON inspections_attachment
    FOR EACH ROW EXECUTE FUNCTION refuse_change();

CREATE FUNCTION refuse_late_enclosure() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NOT EXISTS (
        SELECT FROM inspections_survey WHERE id = NEW.survey_id AND NEW.position < enclosure_count
    ) THEN
        RAISE integrity_constraint_violation USING MESSAGE = 'Nothing can be added to a filed survey.';
    END IF;
    RETURN NEW;
END $$;

CREATE TRIGGER was_filed_with_survey BEFORE INSERT ON inspections_enclosure
    FOR EACH ROW EXECUTE FUNCTION refuse_late_enclosure();
"""

BACKWARD = """
DROP FUNCTION refuse_late_enclosure CASCADE;
DROP TRIGGER is_final ON inspections_withdrawal;
DROP TRIGGER is_final ON inspections_enclosure;
DROP TRIGGER is_final ON inspections_attachment;
"""


class Migration(migrations.Migration):
    dependencies = [("inspections", "0003_field_work")]
    operations = [migrations.RunSQL(FORWARD, BACKWARD)]
