"""Storing the sample data.

It goes through the same forms, engine and rating as a filed survey. Only the writing is in bulk,
which lets the demo start in seconds.
"""

from assessment.models import Assessment, RatingPolicy
from assessment.standing import standing_of
from inspections.entry import SurveyEntry, SurveyRecords
from inspections.models import Element, Finding, Survey
from portal.sample.invented import invented_buildings
from portal.sample.people import SAMPLE_SOURCE
from portal.sample.valmiera import valmiera
from registry.models import Building, Role, User

INVENTED_BUILDINGS = 300
OWNED_EVERY = 15


def load_sample_buildings(people: dict[Role, User], *, invented: int = INVENTED_BUILDINGS) -> None:
    samples = [valmiera(), *invented_buildings(invented)]
    policy = RatingPolicy.current()
    filed: list[SurveyRecords] = []
    assessments: list[Assessment] = []
    for index, (building, documents) in enumerate(samples):
        building.source = SAMPLE_SOURCE
        building.owner = people[Role.OWNER].organisation if index % OWNED_EVERY == 0 else None
        building.save()
        entries = [SurveyEntry(building, document) for document in documents]
        records = [entry.records(inspector=people[Role.INSPECTOR]) for entry in entries]
        results = [Assessment.begin(item, policy) for item in records]
        for result in results:
            if not result.is_done:
                result.calculate()
        if results:
            Building.objects.filter(pk=building.pk).update(**vars(standing_of(results)))
        filed += records
        assessments += results

    Survey.objects.bulk_create(records.survey for records in filed)
    Finding.objects.bulk_create(finding for records in filed for finding in records.findings)
    Element.objects.bulk_create(element for records in filed for element in records.elements)
    Assessment.objects.bulk_create(assessments)
