from assessment.models.assessments import Assessment, RatingPolicy
from assessment.models.jobs import Job, Status
from assessment.models.studies import Outcome, Study, StudyWithdrawal

__all__ = ["Assessment", "Job", "Outcome", "RatingPolicy", "Status", "Study", "StudyWithdrawal"]
