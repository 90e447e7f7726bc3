"""Running blocks on this computer."""

from concurrent.futures import Future, ThreadPoolExecutor

from motsrpp.batching.pipeline import Pipeline
from motsrpp.batching.pool import Outcome, Pool
from motsrpp.batching.worker import Request
from motsrpp.cores import available_cores


def share_cores(cores: int, jobs: int | None, threads: int) -> tuple[int, int]:
    """The blocks to run at a time and the threads for each, which together never exceed the cores.

    >>> share_cores(8, None, 1), share_cores(8, None, 4), share_cores(8, 3, 4), share_cores(2, 16, 1)
    ((8, 1), (2, 4), (3, 2), (2, 1))
    """
    jobs = min(jobs, cores) if jobs else max(1, cores // threads)
    return jobs, cores // jobs


class LocalProcesses:
    """A thread for each worker, which only waits for it."""

    def __init__(self, jobs: int | None, threads: int) -> None:
        self._jobs, self._threads = share_cores(available_cores(), jobs, threads)
        self._executor = ThreadPoolExecutor(self._jobs)
        self._pool = Pool()
        self._open = True

    def capacity(self) -> int:
        return 2 * self._jobs  # each worker's next block is ready for it

    def submit(self, block: bytes, pipeline: Pipeline) -> Future[Outcome]:
        request = Request(block, pipeline.stages, self._threads, pipeline.runner)
        return self._executor.submit(self._pool.perform, request, lambda: self._open)

    def outcome(self, future: Future[Outcome]) -> Outcome:
        return future.result()

    def close(self) -> None:
        self._open = False
        self._executor.shutdown(cancel_futures=True)
        self._pool.close()
