# El Kholy and Habash (2010), Tables 5 and 6: schemes by normalisation, and TB by
# detokenizer. Their scheme S2 is BADR here, their method S is C, and their T is T+C.
#
#   WASL_DATA=... wasl experiment configs/experiments/el-kholy-habash.yaml

title: Schemes by normalisation and by detokenizer
summary: English into Arabic, trained on enriched (ENR) or reduced (RED) text, after El Kholy and Habash (2010).
output: out/experiments/el-kholy-habash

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

defaults: {scheme: TB, norm: enr, phrase_length: 8, method: T+R+LM}
comparisons:
  - title: Schemes, scored as written
    systems: &schemes
      - {name: D0 ENR, scheme: D0}
      - {name: D0 RED, scheme: D0, norm: red, enrich: joint}
      - {name: D1 ENR, scheme: D1}
      - {name: D1 RED, scheme: D1, norm: red, enrich: joint}
      - {name: D2 ENR, scheme: D2}
      - {name: D2 RED, scheme: D2, norm: red, enrich: joint}
      - {name: TB ENR, scheme: TB}
      - {name: TB RED, scheme: TB, norm: red, enrich: joint}
      - {name: BADR ENR, scheme: BADR}
      - {name: BADR RED, scheme: BADR, norm: red, enrich: joint}
      - {name: D3 ENR, scheme: D3}
      - {name: D3 RED, scheme: D3, norm: red, enrich: joint}

  - title: Schemes, scored in reduced form
    spelling: red
    systems: *schemes

  - title: Detokenizers for TB ENR
    systems:
      - {name: C, method: C}
      - {name: R, method: R}
      - {name: T+C, method: T+C}
      - {name: T+R, method: T+R}
      - {name: T+LM, method: T+LM}
      - {name: T+R+LM, method: T+R+LM}

  - title: Detokenizers for TB RED, scored in reduced form
    spelling: red
    systems:
      - {name: C, method: C, norm: red}
      - {name: R, method: R, norm: red}
      - {name: T+C, method: T+C, norm: red}
      - {name: T+R, method: T+R, norm: red}
      - {name: T+LM, method: T+LM, norm: red}
      - {name: T+R+LM, method: T+R+LM, norm: red}

  - title: Detokenizers that enrich TB RED jointly
    systems:
      - {name: T+C, method: T+C, norm: red, enrich: joint}
      - {name: T+R, method: T+R, norm: red, enrich: joint}
      - {name: T+LM, method: T+LM, norm: red, enrich: joint}
      - {name: T+R+LM, method: T+R+LM, norm: red, enrich: joint}
