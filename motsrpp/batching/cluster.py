"""Running blocks on Dask. Blocks and results travel over the network, so no file system is shared.

A Dask worker runs tasks in threads, which have no stdin, stdout or signals of their own. So each task
hands its block to a worker process of ours, as a local batch does.
"""

import asyncio
import logging
import math
import time
import warnings
from collections.abc import Awaitable, Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module

from distributed import Client, KilledWorker, Reschedule, get_worker

from motsrpp import __version__
from motsrpp.batching.background import in_background
from motsrpp.batching.pipeline import Pipeline, Words
from motsrpp.batching.pool import Outcome, Pool, Unwanted
from motsrpp.batching.worker import Request
from motsrpp.errors import InputError, MotsrppError, ServiceError, quoted

CENSUS_INTERVAL = 1.0  # seconds between counts of the cluster's threads
CLOSING_SECONDS = 2
_pool = Pool()  # of the Dask worker that has imported this module


def run_block(block: bytes, stages: tuple[Words, ...], runner: str, version: str) -> Outcome:
    """The task. It takes up one of a Dask worker's threads, and so uses one."""
    if version != __version__:
        raise ServiceError(f"a worker has motsrpp {__version__}, not {version}")
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    try:
        return _pool.perform(Request(block, stages, 1, runner), lambda: task.state != "cancelled")
    except Unwanted:
        raise Reschedule from None  # in case the scheduler has changed its mind since


def portable_task() -> Callable[..., object]:
    """`run_block`, in a form that Dask can unpack without motsrpp. Failing at that would kill its worker."""

    def tsrpp_batch(*arguments: object) -> object:
        return import_module("motsrpp.batching.cluster").run_block(*arguments)

    return tsrpp_batch


class Cluster:
    """Dask itself reruns the blocks of a worker that is lost."""

    def __init__(self, address: str, jobs: int | None, timeout: float) -> None:
        if not address.strip():  # Dask would start a cluster of its own
            raise InputError("--scheduler is empty; give an address such as tcp://HOST:8786")
        _silence_dask()
        self._address, self._jobs, self._timeout = address, jobs, timeout
        connect = partial(Client, address, timeout=timeout, set_as_default=False, name="tsrpp-batch")
        with self._reaching():
            try:  # Dask's timeout leaves out the handshake, so a silent port would hold it for ever
                self._client = in_background(connect).result(timeout)
            except (ValueError, TypeError) as error:
                raise InputError(f"--scheduler {quoted(address)}: {error}; write tcp://HOST:PORT") from None
        self._threads, self._counted = 0, -math.inf
        self._empty_since = math.inf

    def capacity(self) -> int:
        if time.monotonic() - self._counted > min(CENSUS_INTERVAL, self._timeout):
            self._count_threads()
        # Each thread's next block is already with it. With no worker, a waiting block may summon one.
        enough = max(1, 2 * self._threads)
        return min(enough, self._jobs or enough)

    def submit(self, block: bytes, pipeline: Pipeline) -> Future[Outcome]:
        with self._reaching():
            task = self._client.submit(
                portable_task(), block, pipeline.stages, pipeline.runner, __version__, pure=False
            )
            # Dask's own executor would wait for ever if fetching a result failed.
            return asyncio.run_coroutine_threadsafe(_fetched(task), self._client.loop.asyncio_loop)

    def outcome(self, future: Future[Outcome]) -> Outcome:
        error = CancelledError() if future.cancelled() else future.exception()
        if isinstance(error, CancelledError | OSError):
            raise self._failure("the connection was lost, or the work cancelled", "check that it runs there")
        if isinstance(error, KilledWorker):
            return Outcome(ServiceError.exit_code, b"", ["several Dask workers died on it; see their logs"])
        if error:
            cure = f"install motsrpp {__version__} and the same Dask for every worker"
            raise self._failure(_first_line(error), cure)
        return future.result()

    def close(self) -> None:
        """The scheduler cancels the tasks of a client that has left."""
        with suppress(Exception):
            self._client.close(timeout=CLOSING_SECONDS)

    def _count_threads(self) -> None:
        with self._reaching():
            self._threads = sum(self._client.nthreads(callback_timeout=self._timeout).values())
        self._counted = time.monotonic()
        self._empty_since = math.inf if self._threads else min(self._empty_since, self._counted)
        if self._counted - self._empty_since >= self._timeout:
            raise self._failure(f"no workers for {self._timeout:g} s", "raise --timeout or start some")

    @contextmanager
    def _reaching(self) -> Iterator[None]:
        try:
            yield
        except MotsrppError:
            raise
        except Exception as error:  # Dask has no common class for a scheduler that is gone
            cause = (
                f" in {self._timeout:g} s" if isinstance(error, TimeoutError) else f" ({_first_line(error)})"
            )
            raise self._failure(f"no answer{cause}", "check that it runs there") from None

    def _failure(self, what: str, cure: str) -> ServiceError:
        return ServiceError(f"scheduler {self._address}: {what}; {cure}, then rerun")


async def _fetched(task: Awaitable[Outcome]) -> Outcome:
    return await task


def _first_line(error: BaseException) -> str:
    return str(error).strip().partition("\n")[0] or type(error).__name__


def _silence_dask() -> None:
    """What matters comes back as an error, and gets one line."""
    for library in ("distributed", "tornado", "asyncio"):
        logging.getLogger(library).setLevel(logging.CRITICAL + 1)
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL + 1)  # Dask gives it its own level
    warnings.filterwarnings("ignore", module="distributed|tornado|asyncio")
