"""The planner's page: a JSON API over `WardDraft`, and the static page that calls it."""
