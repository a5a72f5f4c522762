"""What a user can choose: the solver's options, its tuning numbers, and plug-ins."""
