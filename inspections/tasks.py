from celery import shared_task

from inspections import attachments


@shared_task(name="inspections.clear_unused_attachments")
def clear_unused_attachments() -> None:
    attachments.clear_unused()
