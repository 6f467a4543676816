# How English says each feature that an example may differ in.
#
# A feature has a list of paradigms, and a paradigm gives the English for each
# value; "" is silence and `none` is the feature's absence. A change takes the
# first paradigm that has both values and whose old form stands at the changed
# word, and offers the translation with each of the new forms in its place.
# Where the old form is silence, `insert` says where the new one goes: at the
# `start` of the word's English, before its `modifiers`, or before its `head`.

conjunction:
  insert: start
  paradigms:
    - none: [""]
      wa: [and, ""]
      fa: [so, and, ""]

preposition:
  insert: modifiers
  paradigms:
    - none: [""]
      bi: [with, by, in, ""]
      li: [to, for, of, ""]
      ka: [like, as]

subject:
  insert: start
  paradigms:
    - {1S: [i am, i'm], 1P: [we are, we're], 2MS 2FS 2D 2MP 2FP: [you are, you're],
       3MS: [he is, he's, it is, it's], 3FS: [she is, she's, it is, it's], 3D 3MP 3FP: [they are, they're]}
    - {1S: [i], 1P: [we], 2MS 2FS 2D 2MP 2FP: [you], 3MS: [he, it], 3FS: [she, it], 3D 3MP 3FP: [they]}
    - {3MS 3FS: [""]}

# NEG_3S is for a verb that English ends in -s, which "do not" cannot precede.
negation:
  insert: head
  paradigms:
    - {none: [can], NEG NEG_3S: [can't, cannot, can not]}
    - {none: [will], NEG NEG_3S: [won't, will not]}
    - {none: [should], NEG NEG_3S: [shouldn't, should not]}
    - {none: [must], NEG NEG_3S: [must not]}
    - {none: [is], NEG NEG_3S: [isn't, is not]}
    - {none: [are], NEG NEG_3S: [aren't, are not]}
    - {none: [am], NEG: [am not]}
    - {none: [has], NEG_3S: [doesn't have, does not have]}
    - {none: [""], NEG: [don't, do not]}

determiner:
  insert: modifiers
  before_vowel: [an]
  before_consonant: [a]
  paradigms:
    - none: [a, an, ""]
      DET: [the, ""]
      1S: [my]
      1P: [our]
      2MS 2FS 2D 2MP 2FP: [your]
      3MS: [his, its]
      3FS: [her, its, their]
      3D 3MP 3FP: [their]
