"""Limits on a lesson and on a student's file. A term's course needs a fraction of each."""

FILE_BYTES = 500_000
LINK_CHARACTERS = 810_000  # holds any lesson, even one that does not compress
LINES = 20_000
STOPS = 300
QUESTIONS = 500
CHOICES = 26  # of one question
ID_CHARACTERS = 60  # of a question's ID, a stop's name and a stop's label
BLOCK_CHARACTERS = 40_000  # of a figure or an answer block
PARAGRAPH_CHARACTERS = 30_000  # holds the longest link to a scene
FORMULA_CHARACTERS = 4_000
FORMULA_LINES = 100
NESTING = 8  # of lists and quotations, of emphasis, and of TOML's keys
MARKUP = 80_000  # steps of the Markdown parser, over the whole lesson
FAULTS = 50  # that are listed

ANSWERS_BYTES = 1_000_000
ANSWER_CHARACTERS = 10_000  # of one free text; a spreadsheet's cell holds 32,767
NAME_CHARACTERS = 200
NUMBER_CHARACTERS = 100
EXPONENT = 400
