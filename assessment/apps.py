from django.apps import AppConfig


class AssessmentConfig(AppConfig):
    name = "assessment"

    def ready(self) -> None:
        from assessment.jobs import on_survey_filed
        from assessment.standing import on_survey_withdrawn
        from inspections.filing import survey_filed, survey_withdrawn

        survey_filed.connect(on_survey_filed)
        survey_withdrawn.connect(on_survey_withdrawn)
