from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from reliability import ENGINE_VERSION


class Status(models.TextChoices):
    PENDING = "pending", _("Waiting to be calculated")
    RUNNING = "running", _("Being calculated")
    DONE = "done", _("Finished")
    FAILED = "failed", _("The calculation failed")


class Job(models.Model):
    """A row that a worker fills in. `assessment.queue` moves it from status to status."""

    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    attempts = models.PositiveSmallIntegerField(default=0)
    status_since = models.DateTimeField(default=timezone.now)
    error = models.TextField(blank=True)
    engine_version = models.CharField(max_length=20, blank=True)

    class Meta:
        abstract = True

    def mark_done(self) -> None:
        self.engine_version = ENGINE_VERSION
        self.status = Status.DONE
        self.status_since = timezone.now()

    @property
    def is_done(self) -> bool:
        return self.status == Status.DONE

    @property
    def is_under_way(self) -> bool:
        return self.status in (Status.PENDING, Status.RUNNING)

    @property
    def error_in_words(self) -> str:
        """An error is stored in English, with any detail after a colon."""
        cause, colon, detail = self.error.removesuffix(".").partition(": ")
        return f"{gettext(cause)}{colon}{detail}." if cause else ""
