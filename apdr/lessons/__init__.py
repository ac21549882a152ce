"""Lessons: their format, the students' copy, students' answers and marks."""
