"""The driver: from a task and a budget to a roster, for the competition and for any ward."""
