"""The reports of `flow` and `index`, each made from its results.json alone."""
