format: 1
description: Names in Latin letters - accents, particles, double surnames, initials and nicknames.
