"""Storing the sample data.

It goes through the same forms, engine and rating as a filed survey. It is only done in bulk,
which lets the demo start in seconds.
"""

from assessment.calculation import calculate_all
from assessment.models import Assessment, RatingPolicy
from assessment.standing import standing_of
from inspections.entry import SurveyEntry
from inspections.models import Element, Finding, Survey
from portal.sample.invented import invented_buildings
from portal.sample.people import SAMPLE_SOURCE
from portal.sample.valmiera import valmiera
from registry.models import Role, User

INVENTED_BUILDINGS = 300
OWNED_EVERY = 15


def load_sample_buildings(people: dict[Role, User], *, invented: int = INVENTED_BUILDINGS) -> None:
    samples = [valmiera(), *invented_buildings(invented)]
    policy = RatingPolicy.current()
    filed = [
        SurveyEntry(building, document, inspector=people[Role.INSPECTOR]).records()
        for building, documents in samples
        for document in documents
    ]
    assessments = [Assessment.begin(records, policy) for records in filed]
    pending = [item for item in assessments if not item.is_done]
    results = calculate_all([item.inputs for item in pending], policy.rules)
    for assessment, result in zip(pending, results, strict=True):
        assessment.finish(result)

    for index, (building, _documents) in enumerate(samples):
        building.source = SAMPLE_SOURCE
        building.owner = people[Role.OWNER].organisation if index % OWNED_EVERY == 0 else None
        if own := [item for item in assessments if item.survey.building is building]:
            for name, value in vars(standing_of(own)).items():
                setattr(building, name, value)
        building.save()
    Survey.objects.bulk_create(records.survey for records in filed)
    Finding.objects.bulk_create(finding for records in filed for finding in records.findings)
    Element.objects.bulk_create(element for records in filed for element in records.elements)
    Assessment.objects.bulk_create(assessments)
