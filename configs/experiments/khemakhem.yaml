# Khemakhem et al. (2013), Table 3: a word trigram baseline against the feature model.
#
#   WASL_DATA=... wasl experiment configs/experiments/khemakhem.yaml

title: Words against the statistical feature language model
summary: English into Arabic, after Khemakhem et al. (2013).
output: out/experiments/khemakhem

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

defaults: {norm: enr}
comparisons:
  - title: The feature model
    systems:
      - {name: Word trigram, scheme: UT, order: 3}
      # The paper changes three things at once. These rows add the segmentation, and then the classes.
      - {name: Segmented trigram, scheme: "{parts: true}", order: 3}
      - {name: Feature trigram, scheme: SFLM, order: 3}
      # Stock KenLM loads orders up to 6; it needs -DKENLM_MAX_ORDER=7 for a 7-gram model.
      - {name: Feature 7-gram, scheme: SFLM, order: 7}
