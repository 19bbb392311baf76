from django.db import migrations

FORWARD = """
CREATE TRIGGER is_final BEFORE UPDATE OR DELETE ON assessment_ratingpolicy
    FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER is_final BEFORE UPDATE ON assessment_assessment
    FOR EACH ROW WHEN (OLD.status = 'done') EXECUTE FUNCTION refuse_change();
CREATE TRIGGER is_kept BEFORE DELETE ON assessment_assessment
    FOR EACH ROW EXECUTE FUNCTION refuse_change();
"""

BACKWARD = """
DROP TRIGGER is_final ON assessment_ratingpolicy;
DROP TRIGGER is_final ON assessment_assessment;
DROP TRIGGER is_kept ON assessment_assessment;
"""


class Migration(migrations.Migration):
    dependencies = [
        ("assessment", "0001_initial"),
        ("inspections", "0002_filed_surveys_never_change"),
    ]
    operations = [migrations.RunSQL(FORWARD, BACKWARD)]
