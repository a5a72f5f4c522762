"""The days of the week. Monday is 0."""

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONDAY = 0
FRIDAY = 4
SATURDAY = 5
SUNDAY = 6
