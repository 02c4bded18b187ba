"""From weighed pairs to persons, with the doubt about them."""
