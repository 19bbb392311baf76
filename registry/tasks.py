from celery import shared_task

from registry.imports import jobs, uploads


@shared_task(name="registry.run_imports")
def run_imports() -> None:
    jobs.run_pending()


@shared_task(name="registry.forget_imports")
def forget_imports() -> None:
    uploads.forget_old()
