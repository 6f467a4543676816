# Word, morpheme and feature models of one dialect corpus, to set beside the joint
# model of Sarikaya and Deng (2007). docs/morphological-models.md has the commands.
#
#   wasl build configs/sarikaya-deng-lm.yaml --input iraqi.txt

output: out/iraqi

# Tweets and lyrics repeat themselves, and a line seen in training is no test.
deduplicate: true
held_out:
  share: 0.1

# Words, the paper's affix segmentation, and the feature model of Khemakhem et al. (2013).
schemes: [UT, IRAQI, SFLM]
order: 3
orders:
  SFLM: [7]

# The paper checks stems with Buckwalter's analyser. Name a copy of its lexicon
# here, and with `wasl joint train --lexicon`; without one, Wasl's analyser checks.
# iraqi: {lexicon: bama/}

formats: [binary]
