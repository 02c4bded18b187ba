format: 1
description: The fixed matching procedure of Ghojazadeh et al. (2013), for Persian names.

# The paper's clerks romanised every name and kept a notebook, so that a name was always spelt the
# same way (its rules ii to v and viii). The spelling rules of `persian` do that job here: two
# names agree if they differ only in spelling or script.
extends: persian

# Rule vii omits these "from beginning of names". They are dropped only as whole words, and never
# when nothing else is left: cutting letters would wreck Mirzaei, Aghazadeh and Hajipour. The paper
# says "such as", so the other titles of `persian` go too.
titles: [seyyed, seyyedeh, mir, haji, hajieh, molla, sheikh, mirza, agha, karbalaei]

# Rule vi parts Zadeh from its stem and rule ix joins it. Spaces count for nothing here, which
# satisfies both. A suffix is never removed: Hassanzadeh and Hassanpour are different families.
suffixes: [zadeh, pour, far, panjeh, mehr, nejad, sani, nasab]

matching:
  method: deterministic
  rules:
    # "Common in three or four" characteristics; or in two, when the other two are lacking.
    # The paper gives no tolerance for age. One year is allowed, as two registries seldom record
    # a patient on the same day.
    - fields: [surname, given_name, father_name, age]
      agree: 3
      agree_if_missing: 2
      age_within: 1
    # Surnames with "four or more common letters", and the same name and father's name. This is
    # read as the first four letters, since the paper finds its pairs in a sorted list; any four
    # letters would pass a third of unrelated surnames.
    - fields: [surname, given_name, father_name]
      first_letters: {surname: 4}

examples:
  same:
    - [Mohammad Zadeh, Mohammadzadeh]
    - [Karbalaei Hassan, Hasan]
  different:
    - [Mirzaei, Zaei]
    - [Hassanzadeh, Hassanpour]
