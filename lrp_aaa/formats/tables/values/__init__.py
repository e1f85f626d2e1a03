"""The columns of several tables as the values of one problem, in units that agree."""
