"""The flow method of Bullard et al. (2000): completeness from a registry's own dates."""
