"""How many threads the linear algebra gets.

numpy and scipy each bring a pool of BLAS threads. On small matrices the two only contend, so a
solve runs on one thread, and opens up just for its large factorisations.
"""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

import scipy.linalg  # noqa: F401 - its BLAS must be loaded before the pools are listed
from threadpoolctl import ThreadpoolController


@cache
def _pools() -> tuple[Any, int]:
    pools = ThreadpoolController().select(user_api="blas")
    return pools, min((pool["num_threads"] for pool in pools.info()), default=1)


def threads(many: bool) -> AbstractContextManager[object]:
    """One thread, or as `many` as the process started with: in a worker that is also one."""
    pools, most = _pools()
    limited: AbstractContextManager[object] = pools.limit(limits=most if many else 1)
    return limited


def thread_count() -> int:
    """How many threads the process started with. In a worker that is one."""
    return _pools()[1]
