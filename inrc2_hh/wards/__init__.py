"""A ward's own files, and what a planner does with them: months, stand-ins and calendars."""
