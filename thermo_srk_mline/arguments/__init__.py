"""From what users pass to SI numbers, and from a missing state to an error that says why."""
