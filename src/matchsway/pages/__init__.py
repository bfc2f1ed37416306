"""What is looked at: the report, the page of timetables, the workbench, and pictures."""
