"""Tables, numbers, maps, figures and pages, for every analysis."""
