"""Limits on what a scene file, a link or a browser may ask for. `solve` itself has none."""

FILE_BYTES = 256_000
LINK_CHARACTERS = 24_000  # holds any scene within the other limits
NESTING = 8
VALUES = 5_000  # of any kind, counted before any is checked, so that a flood is refused at once
TITLE_CHARACTERS = 200
CORNERS = 200
COORDINATE = 1e9
SHORTEST_AXIS = 1e-9
SHORTEST_NORMAL = 1e-300  # of a line, whose equation is divided by its length
FORCING = 1e6
ITERATIONS = 10_000
INNER_ITERATIONS = 10_000
ORACLE_CALLS = 250_000
PINS = 3  # runs beside the scene's own

# One study on the Tune page, and each run in it.
STUDY_RUNS = 25_000
STUDY_LOOPED_RUNS = 2_500
STUDY_ITERATIONS = 2_000
STUDY_ORACLE_CALLS = 20_000
STUDY_SECONDS = 90
# One `apdr sweep`.
SWEEP_RUNS = 1_000_000
