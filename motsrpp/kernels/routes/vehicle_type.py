"""All that differs by technician and day. Routes of one type can be swapped."""

from motsrpp.kernels.routes.problem import Problem, distance, travel_time
from motsrpp.kernels.runtime.marks import inlined
from motsrpp.kernels.runtime.structs import Floats, Struct


class VehicleType(Struct):
    """Times count from the start of the instance's day. A limit that is absent is infinite."""

    index: int
    end: int
    charges: Floats  # its row of the job × type table: infinite if barred, 1 if the visit is a change
    begin: float
    flexible: bool  # it may set out later
    shift: float
    bare_shift: float  # without the tolerance
    finish: float  # of a flexible day; otherwise `shift` sees to it
    deadline: float  # a search does not even try to end the day later
    break_length: float
    break_opens: float
    break_closes: float
    earlier_days: float  # of the plan, as a length of time
    pace: float
    capacity: float
    max_jobs: int
    cost_rate: float
    time_rate: float
    day_rate: float


@inlined
def leg_time(problem: Problem, vehicle: VehicleType, here: int, there: int) -> float:
    """The time from the start of service `here` to arrival `there`, at this type's pace."""
    cost = distance(problem, here, there)
    return (
        cost
        if problem.plain
        else vehicle.pace * problem.service[here] + travel_time(problem, here, there, cost)
    )


@inlined
def expense_of(vehicle: VehicleType, cost: float, duration: float) -> float:
    """What a route that is driven costs in money."""
    return vehicle.cost_rate * cost + vehicle.time_rate * duration + vehicle.day_rate
