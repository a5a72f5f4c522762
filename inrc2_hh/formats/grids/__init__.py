"""Tables as spreadsheets save them: rosters by nurse and day, and costs."""
