"""`distance`: what `decide` finds, narrowed until the bounds agree."""
