"""A week of the competition, with its lookahead, laid out for the engine."""
