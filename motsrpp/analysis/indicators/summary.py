"""The means of each label's indicators over instances. See docs/metrics.md."""

from collections.abc import Iterable, Sequence
from statistics import fmean

from motsrpp.analysis.indicators.measure import FIGURES, Measured, Row
from motsrpp.model.objectives import tidy


def summarise(measured: Iterable[Measured]) -> list[Row]:
    """A row for each label, in order of appearance. Each instance counts once, however many its fronts."""
    labels: dict[str, dict[str, list[Row]]] = {}
    for instance, row in measured:
        labels.setdefault(row["label"], {}).setdefault(instance, []).append(row)
    all_instances = set().union(*labels.values())
    return [
        {
            "label": label,
            "instances": len(instances),
            "missing": len(all_instances) - len(instances),
            "fronts": sum(map(len, instances.values())),
            **_means([_means(rows) for rows in instances.values()]),
        }
        for label, instances in labels.items()
    ]


def _means(rows: Sequence[Row]) -> Row:
    """One null makes the mean null: leaving out the fronts that have no figure would flatter the rest."""
    columns = {name: [row[name] for row in rows] for name in FIGURES}
    return {name: None if None in values else tidy(fmean(values)) for name, values in columns.items()}
