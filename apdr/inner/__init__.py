"""Inner methods: they project with a linear oracle, and know nothing else of a set."""
