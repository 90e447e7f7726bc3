"""An instance's technicians as the kernels see them."""

import math

from motsrpp.kernels.routes.vehicle_type import VehicleType
from motsrpp.methods.engine.encoding import end_nodes, kernel_nodes, upper
from motsrpp.model import team
from motsrpp.model.eligibility import charge_table
from motsrpp.model.instance import Instance
from motsrpp.model.schedule import DAY


def encode_fleet(instance: Instance) -> list[VehicleType]:
    """Each technician's type. Those who are alike share one."""
    nodes, ends, encoded = kernel_nodes(instance), end_nodes(instance), {}
    for index, (vehicle, charges) in enumerate(charge_table(instance).items()):
        encoded[vehicle] = kind = VehicleType(
            index=index, end=ends[vehicle.last_node], charges=charges[nodes]
        )
        kind.assign(
            pace=vehicle.pace,
            capacity=upper(vehicle.capacity),
            max_jobs=instance.size if vehicle.max_jobs is None else min(vehicle.max_jobs, instance.size),
            cost_rate=vehicle.rates.per_km,
            time_rate=vehicle.rates.per_hour / 60,
            day_rate=vehicle.rates.per_day,
            earlier_days=DAY * (vehicle.date - instance.dates[0]).days if vehicle.date else 0,
        )
        _encode_hours(kind, instance, vehicle)
    return [encoded[vehicle] for vehicle in instance.vehicle_types]


def _encode_hours(kind: VehicleType, instance: Instance, vehicle: team.VehicleType) -> None:
    day_start, shift, finish = instance.start or 0, upper(vehicle.shift), upper(vehicle.finish)
    if finish < vehicle.begin:
        kind.max_jobs, finish = 0, vehicle.begin
    kind.assign(begin=vehicle.begin, flexible=vehicle.flexible, bare_shift=vehicle.shift or 0)
    if vehicle.flexible:
        kind.assign(shift=shift, finish=finish, deadline=finish)
    else:
        kind.assign(shift=min(shift, finish - vehicle.begin), finish=math.inf)
        # One route may pass its shift for a while. Of many, some always would; and under windows,
        # it is not work but a late window that overruns.
        is_hard = len(instance.technicians) > 1 or instance.has_windows
        kind.deadline = vehicle.begin + kind.shift if is_hard else math.inf
    kind.break_closes = math.inf
    if (rest := vehicle.rest) and (due := upper(rest.latest, day_start)) >= vehicle.begin:
        kind.assign(break_length=rest.length, break_opens=rest.earliest - day_start, break_closes=due)
