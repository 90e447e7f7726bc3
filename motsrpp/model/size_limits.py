"""Limits of size. Input past them is refused before memory is spent on it."""

MAX_NODES = 200_000
MAX_MATRIX_NODES = 5_000
MAX_TECHNICIANS = 1_000  # in a plan of several days, each counts once a day
MAX_TEAM_NODES = 2_000_000  # technicians × nodes
MAX_SKILLS = 60
MAX_WINDOWS = 48  # of one job
MAX_DAYS = 62  # in one plan
MAX_INPUT_BYTES = 512 * 2**20  # one line of a stream, or one file once unpacked
MAX_NUMBER = 1e12  # any coordinate, distance, time or profit
