from django.db import migrations

FORWARD = """
CREATE TRIGGER is_final BEFORE UPDATE ON assessment_study
    FOR EACH ROW WHEN (OLD.status = 'done') EXECUTE FUNCTION refuse_change();
CREATE TRIGGER is_kept BEFORE DELETE ON assessment_study
    FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER is_final BEFORE UPDATE OR DELETE ON assessment_studywithdrawal
    FOR EACH ROW EXECUTE FUNCTION refuse_change();
"""

BACKWARD = """
DROP TRIGGER is_final ON assessment_study;
DROP TRIGGER is_kept ON assessment_study;
DROP TRIGGER is_final ON assessment_studywithdrawal;
"""


class Migration(migrations.Migration):
    dependencies = [("assessment", "0004_studies")]
    operations = [migrations.RunSQL(FORWARD, BACKWARD)]
