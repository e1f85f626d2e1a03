"""Many short searches that answer a planner's questions about one problem."""
