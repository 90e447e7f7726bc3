"""Why jobs are left out, for as many plans as is quick: the likeliest to be chosen come first."""

from bisect import bisect
from itertools import accumulate

import numpy as np

from motsrpp.analysis.choice import as_picked
from motsrpp.analysis.unserved import left_out
from motsrpp.formats.fields import Record
from motsrpp.formats.text import printable
from motsrpp.model.dominance import SHIFT_STAIRCASE, minimised, non_dominated
from motsrpp.report.study import Study

# Work is counted in jobs explained, not in seconds, so that the same stream gives the same page.
WORK_FOR_A_PAGE = 8_000
_LEGS_TRIED_PER_JOB = 250
_JOBS_PER_PLAN = 30
_JOBS_PER_JOB_WITH_BREAK = 2
_MOST_FOR_ONE_PLAN = 50_000


def reasons_record(study: Study, opening: int | None, work: float) -> Record:
    """`reasons` gives, by plan, the place in `reasonTexts` of each unserved customer's reason.

    The opening plan is explained whatever `work` is, unless it is huge.
    """
    plans, size = study.plans, study.instance.size
    instances = [as_picked(front) for front in study.fronts]
    ends = list(accumulate(len(front.solutions) for front in study.fronts))
    per_job = _JOBS_PER_JOB_WITH_BREAK if study.instance.rest else 1
    kinds = len(set(study.instance.vehicle_types))  # idle technicians who are alike are tried once
    texts: dict[str, int] = {}
    reasons = {}
    for number in _likeliest_first(study, opening):
        served = sum(map(len, plans[number].routes))
        routes = min(len(study.instance.vehicle_types), plans[number].vehicles + kinds)
        needed: float = routes * (_JOBS_PER_PLAN + (size - served) * per_job)
        needed += served * (1 + (size - served) / _LEGS_TRIED_PER_JOB)
        if needed > (_MOST_FOR_ONE_PLAN if number == opening else work):
            continue
        work -= needed
        jobs = left_out(instances[bisect(ends, number)], plans[number])[: size - served]
        reasons[str(number)] = [texts.setdefault(job.reason, len(texts)) for job in jobs]
    return {"reasons": reasons, "reasonTexts": [printable(text) for text in texts]}


def _likeliest_first(study: Study, opening: int | None) -> list[int]:
    """The opening plan, those that the shift slider leads to, and the rest; the richest first."""
    if opening is None:
        return []
    points = minimised(study.plans, SHIFT_STAIRCASE)
    order = np.lexsort((points[:, 1], ~non_dominated(points, keep_equal=True)))
    return list(dict.fromkeys([opening, *order.tolist()]))
