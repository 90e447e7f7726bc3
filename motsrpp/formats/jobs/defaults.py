"""What holds for a job list where its user says nothing, and the values that flags may have."""

DETOUR = 1.3  # road distance over straight-line distance
SPEED = 30.0  # km/h

# What the words of a window mean, in minutes after midnight.
MORNING, AFTERNOON, EVENING = (8 * 60, 12 * 60), (12 * 60, 18 * 60), (17 * 60, 21 * 60)
LUNCH = (12 * 60, 14 * 60)  # when a break may start that has only a length
LEEWAY = 15  # how long after a single time the visit may start
URGENCIES = {"emergency": 10, "urgent": 5, "high": 2, "normal": 1, "low": 0.5}
WORKDAYS = (0, 1, 2, 3, 4)  # Monday to Friday

MINUTES_IN = {"s": 1 / 60, "min": 1.0, "h": 60.0}
KM_IN = {"m": 0.001, "km": 1.0, "mi": 1.609344}

FIELDS = (
    *("id", "lat", "lon", "latlon", "x", "y", "profit", "service", "earliest", "latest", "window"),
    *("required", "skills", "demand", "technician", "urgency", "date", "due", "logged", "status"),
    *("earliest2", "latest2", "window2", "status2", "unit", "first_day", "width"),
)
WINDOW_FIELDS = ("earliest", "latest", "window", "earliest2", "latest2", "window2")
