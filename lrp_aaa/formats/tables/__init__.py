"""People's own tables, however they were saved."""
