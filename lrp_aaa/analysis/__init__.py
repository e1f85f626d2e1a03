"""What stored runs show: measures, tables, tests, figures and pages."""
