"""The study file, and the run that joins the stages."""
