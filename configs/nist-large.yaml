# The large-data setting of Al-Haj and Lavie (2010), section 5.1: about 5 million
# sentence pairs and 150 million Arabic words. docs/results.md has its cost.
#
# The NIST 2009 training data belongs to the LDC: point this at your copy. For
# Arabic text alone, replace `parallel` with `inputs: ["data/*.txt"]`.
parallel:
  - arabic: nist09/*.ar
    english: nist09/*.en
output: out/nist-large

# English is tokenized and lower-cased; long and unbalanced pairs are dropped.
pairs:
  max_tokens: 99
  max_ratio: 4

schemes: [UT, S0, S1, S2, S3, S4, S5, S4SF, S5SF]
norm: enr

# Eleven models: the most fragmented schemes get 7-grams too.
# Stock KenLM loads orders up to 6: read the 7-grams with Wasl, or compile KenLM with -DKENLM_MAX_ORDER=7.
order: 5
orders:
  S4: [5, 7]
  S5: [5, 7]
prune: [0, 0, 1] # singletons go, from trigrams up

held_out:
  count: 50000

formats: [arpa, binary] # adding ngrams, the Parquet tables, nearly doubles the output
compression: zstd # gzip is slower, but KenLM and SRILM read it directly
memory: 4GiB
no_cache: true # the cache would take another 20 GB, and this corpus does not grow
