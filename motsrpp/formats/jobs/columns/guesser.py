"""Finding the fields that no name makes plain, by the words of a name and by the cells under it."""

from collections.abc import Callable, Iterable

from motsrpp.errors import quoted
from motsrpp.formats.jobs.columns.header import Columns, plain_name
from motsrpp.formats.jobs.columns.profile import Profile
from motsrpp.formats.jobs.options import DayOptions, flag
from motsrpp.formats.jobs.setting import Setting

FIRST_SEEN = "first seen"  # the column in which the unserved list dates a job


class Guesser:
    """Adds fields to `columns`. Those that are `settled` are left as they are."""

    def __init__(
        self,
        columns: Columns,
        profiles: list[Profile],
        settled: set[str],
        setting: Setting,
        options: DayOptions,
    ) -> None:
        self.columns, self.profiles, self.setting, self.options = columns, profiles, setting, options
        self._settled = settled
        self.doubts: dict[str, str] = {}  # by field, the warning that goes with an unsure guess
        self.hours: dict[int, str] = {}  # by column, the end of a window that its bare numbers could be

    def lacks(self, *fields: str) -> bool:
        """Whether all of `fields` are still to be found."""
        return not any(field in self.columns.fields or field in self._settled for field in fields)

    def free(self, test: Callable[[Profile], object]) -> list[Profile]:
        """The columns that are not yet accounted for, and that pass `test`."""
        return [
            one for one in self.profiles if one.column not in self.columns.why and one.cells and test(one)
        ]

    def take(self, field: str, profile: Profile, why: str, *, sure: bool = True) -> None:
        """Read a column as `field`."""
        self.columns.fields[field] = profile.column
        self.columns.why[profile.column] = "its name" if plain_name(profile.name) == field else why
        self.columns.guessed.add(field)
        if not sure:
            self.doubts[field] = (
                f"the column {quoted(profile.name)} is read as {field}, as {why}; add "
                f"{flag('column', f'{field}={profile.name}')} if that is right, "
                f"or {flag('ignore', profile.name)} if not"
            )

    def take_best(self, field: str, found: Iterable[Profile], why: str, *wanted: str) -> None:
        """Read the column whose name says the most of `wanted`, which are in order of weight."""

        def merit(one: Profile) -> list[bool]:
            return [plain_name(one.name) == field, *map(one.says, wanted)]

        if self.lacks(field) and (best := max(found, key=merit, default=None)):
            self.take(field, best, why)
