import uuid

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from registry.models.people import User

UPLOAD_FOLDER = "imports"


def upload_path(job: "Import", name: str) -> str:
    return f"{UPLOAD_FOLDER}/{job.pk}"


class Import(models.Model):
    """An uploaded table on its way into the registry."""

    class Status(models.TextChoices):
        CHECKING = "checking", _("Being checked")
        NEEDS_COLUMNS = "needs_columns", _("Waiting for you to match its columns")
        NEEDS_ANSWER = "needs_answer", _("Waiting for your answer")
        CHECKED = "checked", _("Waiting for you to confirm")
        IMPORTING = "importing", _("Being imported")
        DONE = "done", _("Imported")
        FAILED = "failed", _("Not finished")

    UNDER_WAY = (Status.CHECKING, Status.IMPORTING)

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    kind = models.CharField(max_length=30)  # a key of the IMPORT_KINDS setting
    target = models.CharField(max_length=50, blank=True)  # what the rows go into, such as a draft
    user = models.ForeignKey(User, on_delete=models.CASCADE, related_name="imports")
    language = models.CharField(max_length=10)
    file = models.FileField(upload_to=upload_path)
    file_name = models.CharField(max_length=255)
    uploaded_at = models.DateTimeField(auto_now_add=True)

    answers = models.JSONField(default=dict)
    columns = models.JSONField(null=True)  # as the person matched them, by title

    status = models.CharField(max_length=15, choices=Status, default=Status.CHECKING)
    status_since = models.DateTimeField(auto_now_add=True)
    # Raised at each change of status, so that an old tab or an overtaken worker writes nothing.
    revision = models.PositiveIntegerField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)  # since it last made progress
    was_confirmed = models.BooleanField(default=False)

    outline = models.JSONField(default=dict)  # the file's sheets and columns
    question = models.JSONField(null=True)
    errors = models.JSONField(default=list)  # of the file as a whole
    notes = models.JSONField(default=list)
    preview = models.JSONField(default=list)
    counts = models.JSONField(default=dict)  # of rows, by outcome
    rows_total = models.PositiveIntegerField(default=0)
    rows_done = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-uploaded_at"]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])

    @property
    def is_under_way(self) -> bool:
        return self.status in self.UNDER_WAY


class RowReport(models.Model):
    """What there is to say about one row of an import."""

    job = models.ForeignKey(
        Import, on_delete=models.CASCADE, related_name="reports", db_index=False
    )
    number = models.PositiveIntegerField()
    has_errors = models.BooleanField()
    remarks = models.JSONField()  # [heading, message, is an error]
    written = models.JSONField()  # the cells of a row with errors, to be downloaded and mended

    class Meta:
        ordering = ["-has_errors", "number"]
        indexes = [models.Index(fields=["job", "-has_errors", "number"])]

    def __str__(self) -> str:
        return f"Row {self.number}"


class ColumnChoice(models.Model):
    """How a person last matched a set of headings to columns."""

    user = models.ForeignKey(User, on_delete=models.CASCADE, related_name="+")
    kind = models.CharField(max_length=30)
    headings_key = models.BigIntegerField()
    columns = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="one_choice_per_headings", fields=["user", "kind", "headings_key"]
            )
        ]

    def __str__(self) -> str:
        return f"Columns of {self.kind}"
