"""Run one task on a stream of arguments: in local worker processes, or on a Dask cluster."""

import pkgutil
import platform
import queue
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from qqtui.knowledge.studies.reporter import Reporter
from qqtui.lists.jobs.pool import DONE, Job, Pool, cores
from qqtui.lists.jobs.worker import failure_text
from qqtui.support import limits
from qqtui.support.errors import InputError, QqtuiError, quoted

_CONNECT_SECONDS = 10
# On Windows, Ctrl-C does not interrupt a wait for a lock.
_WAKE_SECONDS = 0.5
_TASKS_PER_THREAD = 4  # that a cluster is handed ahead
_VERSION = "qqtui:__version__"
_Arguments = tuple[Any, ...]


class JobOutcome(NamedTuple):
    arguments: _Arguments
    result: Any
    error: str = ""


def run_tasks(
    task: Callable[..., Any],
    stream: Iterable[_Arguments],
    workers: int | None,
    scheduler: str | None,
    reporter: Reporter,
) -> Generator[JobOutcome, None, None]:
    """On the cluster if there is a `scheduler`, and otherwise in so many local `workers`."""
    if scheduler:
        return _run_on_cluster(task, stream, scheduler, reporter)
    return run_locally(task, stream, workers)


def run_locally(
    task: Callable[..., Any], stream: Iterable[_Arguments], workers: int | None = None
) -> Generator[JobOutcome, None, None]:
    """Outcomes as they arrive. The stream is read only a little ahead of the workers."""
    size = cores() if workers is None else workers
    if size < 1:
        raise InputError(f"there must be at least one worker; got {size}")
    limits.require(size, limits.WORKERS, "workers")
    pool, waiting, pending = Pool(size), iter(stream), 0
    ended: queue.SimpleQueue[Job] = queue.SimpleQueue()

    def submit(arguments: _Arguments) -> None:
        pool.submit(Job("", task, lambda: arguments, on_end=ended.put))

    try:
        while True:
            for arguments in islice(waiting, 2 * size - pending):
                submit(arguments)
                pending += 1
            if not pending:
                return
            try:
                job = ended.get(timeout=_WAKE_SECONDS)
            except queue.Empty:
                continue
            pending -= 1
            yield JobOutcome(job.arguments(), job.result, "" if job.state == DONE else job.error)
    finally:
        pool.close()


def _guarded(task: Callable[..., Any], arguments: _Arguments) -> JobOutcome:
    try:
        return JobOutcome(arguments, task(Reporter(), *arguments))
    except Exception as error:
        return JobOutcome(arguments, None, failure_text(error))


def _run_on_cluster(
    task: Callable[..., Any], stream: Iterable[_Arguments], scheduler: str, reporter: Reporter
) -> Generator[JobOutcome, None, None]:
    """The same, on Dask distributed, which runs a lost worker's tasks again elsewhere.

    The scheduler and each worker must have this version of qqtui, and of Python.
    """
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "a scheduler needs Dask: install qqtui with its extra, [cluster]"
        ) from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {quoted(scheduler)}: {error}") from None
    try:
        with client, client.as_current():
            _require_our_versions(partial(_ask_scheduler, client))
            yield from _scheduled(client, task, iter(stream), reporter)
    except InputError:
        raise
    except Exception as error:  # Dask has many kinds for a lost scheduler or an unfit worker
        raise QqtuiError(
            f"the cluster failed ({quoted(str(error), 150)}); run again to resume"
        ) from None


def _require_our_versions(ask: Callable[..., dict[str, Any]]) -> None:
    """`ask` makes a call on some machines, and gives each one's answer or error, by its name.

    Only functions of the standard library are sent, which Dask sends by name. Any other would go
    as bytecode, which can crash another version of Python.
    """
    ours = platform.python_version_tuple()[:2]
    for who, theirs in ask(platform.python_version_tuple).items():
        if not isinstance(theirs, Exception) and tuple(theirs[:2]) != ours:
            raise _mismatch(who, f"Python {'.'.join(theirs[:2])}", ".".join(ours))
    version = pkgutil.resolve_name(_VERSION)
    for who, theirs in ask(pkgutil.resolve_name, _VERSION).items():
        if isinstance(theirs, ImportError | AttributeError):
            raise _mismatch(who, "no qqtui", version)
        # Any other error is from a worker that has left since it was listed.
        if not isinstance(theirs, Exception) and theirs != version:
            raise _mismatch(who, f"qqtui {theirs}", version)


def _mismatch(who: str, has: str, ours: str) -> InputError:
    return InputError(
        f"{who} has {has}, and this machine has {ours}; install the same version there, "
        "and run again to resume"
    )


def _ask_scheduler(client: Any, *call: Any) -> dict[str, Any]:
    try:
        return {"the scheduler": client.run_on_scheduler(*call)}
    except (ImportError, AttributeError) as error:
        return {"the scheduler": error}


def _ask_workers(client: Any, addresses: set[str], *call: Any) -> dict[str, Any]:
    answers = client.run(*call, workers=sorted(addresses), on_error="return")
    return {f"the worker at {address}": answer for address, answer in answers.items()}


def _scheduled(
    client: Any, task: Callable[..., Any], waiting: Iterator[_Arguments], reporter: Reporter
) -> Iterator[JobOutcome]:
    """Workers come and go, so they are listed in every round. Each is checked as it joins."""
    from distributed import KilledWorker, wait

    pending: dict[Any, _Arguments] = {}
    checked: set[str] = set()
    had_workers, upcoming = True, next(waiting, None)
    while pending or upcoming is not None:
        threads = client.nthreads()
        if newcomers := threads.keys() - checked:
            _require_our_versions(partial(_ask_workers, client, newcomers))
            checked |= newcomers
        if had_workers and not threads:
            reporter.waiting(f"waiting for a worker to join {client.scheduler.address}")
        had_workers = bool(threads)
        while upcoming is not None and len(pending) < _TASKS_PER_THREAD * sum(threads.values()):
            pending[client.submit(_guarded, task, upcoming, pure=False)] = upcoming
            upcoming = next(waiting, None)
        if not pending:
            time.sleep(_WAKE_SECONDS)
            continue
        try:
            done = wait(list(pending), _WAKE_SECONDS, return_when="FIRST_COMPLETED").done
        except TimeoutError:
            continue
        for future in done:
            arguments = pending.pop(future)
            try:
                outcome = future.result()
            except KilledWorker:
                outcome = JobOutcome(arguments, None, "it killed every worker that tried it")
            yield outcome
