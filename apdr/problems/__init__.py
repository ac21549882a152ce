"""The applications, one to a file: inputs, two sets, and an answer in the problem's own terms."""
