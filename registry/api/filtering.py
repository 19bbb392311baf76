from typing import Any

import django_filters
from django import forms
from django.core.validators import MaxValueValidator
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters.rest_framework import DjangoFilterBackend
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

GENERAL_PARAMETERS = {"cursor", "page_size", "format"}


class IdFilter(django_filters.NumberFilter):
    field_class = forms.IntegerField

    def get_max_validator(self) -> MaxValueValidator:
        return MaxValueValidator(2**63 - 1)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, min_value=1, **kwargs)


class StrictFilterBackend(DjangoFilterBackend):
    """Refuses a misspelt filter, which would otherwise return everything as if it had matched."""

    def filter_queryset(self, request: Request, queryset: QuerySet, view: Any) -> Any:
        known = set(view.filterset_class.base_filters)
        if unknown := set(request.query_params) - known - GENERAL_PARAMETERS:
            message = _("Unknown filter. The filters are: %s.") % ", ".join(sorted(known))
            raise ValidationError({name: [message] for name in unknown})
        return super().filter_queryset(request, queryset, view)
