# Phillips et al. (2007), Figure 6: Arabic into English with and without generalization.
#
#   WASL_DATA=... wasl experiment configs/experiments/phillips.yaml

title: Morphological generalization
summary: Unsegmented Arabic into English, after Phillips, Cavalli-Sforza and Brown (2007).
output: out/experiments/phillips

direction: ar-en
train:
  parallel:
    - arabic: $WASL_DATA/parallel/tatoeba-train.ar.gz
      english: $WASL_DATA/parallel/tatoeba-train.en.gz
    - arabic: $WASL_DATA/parallel/mixed-train.ar.gz
      english: $WASL_DATA/parallel/mixed-train.en.gz
  # Lengths are counted in one scheme, so that every system keeps the same pairs.
  pairs: {scheme: D3, max_tokens: 100}
tune:
  source: $WASL_DATA/parallel/tatoeba-dev.ar
  references: [$WASL_DATA/parallel/tatoeba-dev.en]
tests:
  - name: Tatoeba
    source: $WASL_DATA/parallel/tatoeba-test.ar
    references: [$WASL_DATA/parallel/tatoeba-test.en]
  - name: NTREX
    source: $WASL_DATA/parallel/ntrex.ar
    references: [$WASL_DATA/parallel/ntrex.en]
    tune:
      source: $WASL_DATA/parallel/tico19.ar
      references: [$WASL_DATA/parallel/tico19.en]

# These are below the defaults, to save time.
decoder: {beam: 20}
tuning: {rounds: 4, nbest: 50}
tuning_words: 8000

defaults: {scheme: UT, norm: enr}
comparisons:
  - title: Generalization
    systems:
      - name: Baseline
      # As in the paper, with the decoder's weights as they were tuned for the baseline.
      - {name: Generalized, lexicon: $WASL_DATA/lexicon/bama, weights: baseline}
      - {name: Generalized and retuned, lexicon: $WASL_DATA/lexicon/bama}
      # Not in the paper: the usual answer to the same problem.
      - {name: Segmented in TB, scheme: TB}
