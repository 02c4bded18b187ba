"""The NAACCR index and the model-based index of Das et al. (2008)."""
