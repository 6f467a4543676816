# Sarikaya and Deng (2007), Table 1: 10-best lists of a morpheme system, rescored.
# The paper's data is Iraqi; here its affix segmenter is learnt from standard Arabic.
#
#   WASL_DATA=... wasl experiment configs/experiments/sarikaya-deng.yaml

title: Rescoring with the joint morphological-lexical model
summary: English into Arabic, after Sarikaya and Deng (2007). LM0 is the morpheme trigram that the decoder uses.
output: out/experiments/sarikaya-deng

direction: en-ar
train:
  parallel:
    - arabic: $WASL_DATA/parallel/tatoeba-train.ar.gz
      english: $WASL_DATA/parallel/tatoeba-train.en.gz
  # Lengths are counted in one scheme, so that every system keeps the same pairs.
  pairs: {scheme: D3, max_tokens: 100}
tune:
  source: $WASL_DATA/parallel/tatoeba-dev.en
  references: [$WASL_DATA/parallel/tatoeba-dev.ar]
tests:
  - name: Tatoeba
    source: $WASL_DATA/parallel/tatoeba-test.en
    references: [$WASL_DATA/parallel/tatoeba-test.ar]

# These are below the defaults, to save time.
decoder: {beam: 20}
tuning: {rounds: 4, nbest: 50}

comparisons:
  - title: Rescoring
    systems:
      - name: Morpheme trigram
        scheme: IRAQI
        # The paper keeps 5,000 words whole in 2.8M. This is that share of the training text.
        iraqi: {keep_whole: 300}
        norm: enr
        order: 3
        phrase_length: 5
        rescore:
          nbest: 10
          models:
            - {name: word-trigram, scheme: UT, order: 3}
            - {name: joint, joint: parent}
