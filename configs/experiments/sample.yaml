# A whole experiment in seconds, on 300 model-written pairs from a small grammar.
# It shows how a config is laid out; its scores say nothing about real text.
#
#   wasl experiment configs/experiments/sample.yaml

title: Three schemes on the sample
output: out/experiments/sample

direction: en-ar
train:
  parallel:
    - {arabic: samples/parallel/train.ar, english: samples/parallel/train.en}
tune: {source: samples/parallel/dev.en, references: [samples/parallel/dev.ar]}
tests:
  - {name: sample, source: samples/parallel/test.en, references: [samples/parallel/test.ar]}

# What a system leaves out. docs/experiments.md lists the keys.
defaults: {order: 3}

# Each comparison is a table, and its first system is the baseline.
comparisons:
  - title: Schemes
    systems:
      - scheme: UT
      - scheme: TB
      - scheme: D3

  # These share D3's model, weights and decoded text.
  - title: Detokenizers for D3
    systems:
      - {name: Concatenation, scheme: D3, method: C}
      - {name: Rules, scheme: D3, method: R}
