# Al-Haj and Lavie (2010), Tables 8 to 10: nine schemes, and two 7-gram systems.
#
#   WASL_DATA=... wasl experiment configs/experiments/al-haj-lavie.yaml
#
# To train on your own pairs, add --arabic FILE --english FILE. --memory sets what a training may use,
# and --dry-run estimates the disk space.

title: Which segmentation scheme translates best
summary: English into enriched Arabic, detokenized with T+R, after Al-Haj and Lavie (2010).
output: out/experiments/al-haj-lavie

direction: en-ar
train:
  parallel:
    - arabic: $WASL_DATA/parallel/tatoeba-train.ar.gz
      english: $WASL_DATA/parallel/tatoeba-train.en.gz
    - arabic: $WASL_DATA/parallel/mixed-train.ar.gz
      english: $WASL_DATA/parallel/mixed-train.en.gz
    - arabic: $WASL_DATA/parallel/study-notes-train.ar.gz
      english: $WASL_DATA/parallel/study-notes-train.en.gz
  # Lengths are counted in one scheme, so that every system keeps the same pairs.
  pairs: {scheme: D3, max_tokens: 100}
monolingual: [$WASL_DATA/mono/news.txt.zst]
tune:
  source: $WASL_DATA/parallel/tatoeba-dev.en
  references: [$WASL_DATA/parallel/tatoeba-dev.ar]
tests:
  - name: Tatoeba
    source: $WASL_DATA/parallel/tatoeba-test.en
    references: [$WASL_DATA/parallel/tatoeba-test.ar]
  - name: NTREX
    source: $WASL_DATA/parallel/ntrex.en
    references: [$WASL_DATA/parallel/ntrex.ar]
    tune:
      source: $WASL_DATA/parallel/tico19.en
      references: [$WASL_DATA/parallel/tico19.ar]

# These are below the defaults, to save time.
decoder: {beam: 20}
tuning: {rounds: 4, nbest: 50}
tuning_words: 8000

defaults: {norm: enr, method: T+R}
comparisons:
  - title: Schemes
    systems:
      - scheme: UT
      - scheme: S0
      - scheme: S1
      - scheme: S2
      - scheme: S3
      - scheme: S4
      - scheme: S5
      - scheme: S4SF
      - scheme: S5SF
      # Stock KenLM loads orders up to 6; it needs -DKENLM_MAX_ORDER=7 for a 7-gram model.
      - {name: S4 7-gram, scheme: S4, order: 7}
      - {name: S5 7-gram, scheme: S5, order: 7}
