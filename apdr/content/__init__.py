"""The examples, the lesson and the prose about the paper."""
