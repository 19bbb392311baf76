"""Where each role lands after signing in."""

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from assessment.models import Status
from inspections.models import Draft, Survey
from registry.access import SignedInRequest
from registry.models import Building, Role

PAGE_SIZE = 25


@require_safe
@login_required
def my_work(request: SignedInRequest) -> HttpResponse:
    match request.user.role:
        case Role.OWNER:
            return _buildings(request)
        case Role.INSPECTOR | Role.REGULATOR:
            return _surveys(request)
        case Role.AGENCY:
            return redirect("tokens")
    return redirect("admin:index" if request.user.is_staff else "map")


def _buildings(request: SignedInRequest) -> HttpResponse:
    finished = Survey.objects.in_force().filter(
        building=OuterRef("pk"), assessment__status=Status.DONE
    )
    buildings = (
        Building.objects.filter(owner=request.user.organisation_id)
        .annotate(report_id=Subquery(finished.order_by("-surveyed_on", "-pk").values("pk")[:1]))
        .worst_first()
    )
    page = Paginator(buildings, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "portal/my_buildings.html", {"page": page})


def _surveys(request: SignedInRequest) -> HttpResponse:
    surveys = (
        Survey.objects.readable_by(request.user)
        .filter(replacement=None)
        .select_related("building", "assessment", "withdrawal")
        .order_by("-filed_at", "-pk")
    )
    context = {
        "drafts": Draft.objects.of(request.user).open().select_related("building", "replaces"),
        "failed": surveys.in_force().filter(assessment__status=Status.FAILED)[:PAGE_SIZE],
        "page": Paginator(surveys, PAGE_SIZE).get_page(request.GET.get("page")),
    }
    return render(request, "portal/my_surveys.html", context)
