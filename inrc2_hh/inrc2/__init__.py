"""The competition's tools around the solver."""
