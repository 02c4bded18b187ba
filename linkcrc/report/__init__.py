"""What a run writes for people to read: result files, the report and the review page."""
