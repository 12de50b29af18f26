import pickle

import pytest

from qqtui.knowledge.studies.study import Reporter
from qqtui.lists.jobs.pool import DONE, FAILED, Pool
from qqtui.support.errors import QqtuiError


@pytest.fixture(autouse=True)
def no_workers(monkeypatch):
    """Jobs run in this process: starting workers would cost more than all that the tabs do."""

    def submit(pool, job, first=False):
        reporter = Reporter()
        reporter.found = job.on_finding
        try:
            task, arguments = pickle.loads(pickle.dumps((job.task, job.arguments())))
            job.result, job.state = pickle.loads(pickle.dumps(task(reporter, *arguments))), DONE
        except QqtuiError as error:
            job.error, job.state = str(error), FAILED
        job.on_end(job)
        return job

    monkeypatch.setattr(Pool, "submit", submit)
