from celery import shared_task

from assessment import jobs


# A calculation takes milliseconds. The limit ends a stuck one before the sweep gives it up.
@shared_task(name="assessment.calculate", soft_time_limit=20, time_limit=25)
def calculate(assessment_id: int) -> None:
    jobs.run(assessment_id)


@shared_task(name="assessment.sweep")
def sweep() -> None:
    jobs.sweep()
