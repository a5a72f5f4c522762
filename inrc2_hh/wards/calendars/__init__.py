"""An iCalendar file (RFC 5545) for each nurse, which updates the one that was handed out before."""
