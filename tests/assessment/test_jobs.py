from contextlib import suppress
from datetime import timedelta

import pytest
from django.conf import settings
from django.utils import timezone
from kombu import Connection

from assessment import calculation, jobs
from assessment.models import Assessment
from assessment.policy import DEFAULT_RULES
from portal.celery import app
from reliability import ENGINE_VERSION
from tests.builders import SLAB, filed


def take_messages():
    """Empty the real broker's queue, and return the ids that were in it."""
    with Connection(settings.CELERY_BROKER_URL) as broker:
        queue = broker.SimpleQueue(app.amqp.queues[settings.CELERY_TASK_DEFAULT_QUEUE], no_ack=True)
        ids = []
        with suppress(queue.Empty):
            while True:
                ids.append(queue.get_nowait().payload[0][0])
        return ids


@pytest.fixture
def pending(building, people):
    take_messages()
    return filed(building, people.inspector, elements=[SLAB], calculate=False).assessment


def age(minutes, **fields):
    Assessment.objects.update(status_since=timezone.now() - timedelta(minutes=minutes), **fields)


def test_the_id_is_queued_only_on_commit(building, people, django_capture_on_commit_callbacks):
    take_messages()
    with django_capture_on_commit_callbacks(execute=True):
        survey = filed(building, people.inspector, elements=[SLAB], calculate=False)
        assert take_messages() == []
    assert take_messages() == [survey.assessment.pk]


def test_a_result_stores_all_that_is_needed_to_run_it_again(pending):
    jobs.run(pending.pk)
    done = Assessment.objects.get()
    assert (done.status, done.policy_id, done.engine_version) == ("done", 1, ENGINE_VERSION)
    assert done.policy.rules == DEFAULT_RULES
    assert done.inputs["elements"][0]["cov_resistance"] == 0.15
    assert calculation.calculate(done.inputs, done.policy.rules).elements == done.elements


def test_a_message_delivered_twice_changes_nothing(pending):
    jobs.run(pending.pk)
    first = Assessment.objects.values().get()
    jobs.run(pending.pk)
    assert Assessment.objects.values().get() == first


def test_a_crash_is_shown_as_failed_and_can_be_retried(
    pending, people, browser_of, monkeypatch, django_capture_on_commit_callbacks
):
    with monkeypatch.context() as broken:
        broken.setattr(calculation, "calculate", lambda *args: 1 / 0)
        jobs.run(pending.pk)
    client, url = browser_of(people.inspector), pending.survey.get_absolute_url()
    assert "The calculation failed" in client.get(url).text
    assert "Failed calculations" in client.get("/my/").text
    assert (
        "The calculation failed"
        in browser_of(None).get(f"/buildings/{pending.survey.building_id}/").text
    )
    assert client.get(f"{url}report.pdf").url == url

    with django_capture_on_commit_callbacks(execute=True):
        client.post(f"{url}retry/")
    (queued,) = take_messages()
    jobs.run(queued)
    assert "Green: satisfactory" in client.get(url).text


def test_the_api_retries_only_what_has_failed(pending, people, api_of):
    api, url = api_of(people.regulator), f"/api/v1/assessments/{pending.pk}/retry/"
    assert api.post(url).status_code == 409
    age(0, status="failed")
    assert api.post(url).json()["status"] == "pending"


def test_the_sweep_sends_again_what_the_broker_lost(pending):
    jobs.sweep()
    assert take_messages() == []
    age(1)
    jobs.sweep()
    assert take_messages() == [pending.pk]


@pytest.mark.parametrize(
    ("minutes", "attempts", "status"), [(0, 1, "running"), (1, 1, "pending"), (1, 3, "failed")]
)
def test_the_sweep_recovers_from_a_dead_worker_and_then_gives_up(
    pending, minutes, attempts, status
):
    age(minutes, status="running", attempts=attempts)
    jobs.sweep()
    assert Assessment.objects.get().status == status
    assert take_messages() == [pending.pk] * (status == "pending")


def test_a_worker_that_was_given_up_on_stores_nothing(pending, monkeypatch):
    real = calculation.calculate

    def too_slow(*args):
        age(1)
        jobs.sweep()
        return real(*args)

    monkeypatch.setattr(calculation, "calculate", too_slow)
    jobs.run(pending.pk)
    assert Assessment.objects.values_list("status", "global_index").get() == ("pending", None)
