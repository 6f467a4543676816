# A config for `wasl build`. Flags override it, and relative paths start at the
# folder that wasl is run in. A line that starts with "#" and no space is a
# setting that is switched off: it shows the default, or else an example.

# Files, folders or patterns of Arabic text, on disk or at gs://.
inputs: $INPUTS
# The folder for the builds. The newest is always at its "current".
output: $OUTPUT

# Which clitics to split off: UT (none), D1, D2, TB, D3 (all), S0 to S5, BADR, SFLM or IRAQI.
schemes: [UT, TB, D3]
# The spelling of alif and final ya: raw (as written), enr (enriched) or red (reduced).
#norm: raw

# Lines kept out of the tables and models, on which report.html compares the
# schemes. Give one of share, count and files.
held_out:
  share: 0.01

# --- Reading

# All of this is detected; set it when a message asks for it.
#reader:
#  encoding: windows-1256
#  format: csv # or text, tsv, jsonl, parquet, sgml, tmx, xml, subtitles, openiti, wet, conllu
#  field: text # a column, a JSON field, a TMX language or an XML element
#  skip_ids: false # leave out the id that starts each line
#  split_sentences: false # make a line of each sentence of a paragraph

# Keep only the first of equal lines.
#deduplicate: false
# The build fails if a larger share of the lines cannot be decoded or parsed.
#max_bad_share: 0.01

# Arabic-English corpora, besides or instead of the inputs.
#parallel:
#  - arabic: corpus.ar
#    english: corpus.en
#  - file: memory.tmx
#pairs:
#  max_tokens: 99 # on either side; 0 for no limit
#  max_ratio: 4
#  scheme: UT # in which the Arabic tokens are counted
# Write the characters that Moses reserves as entities.
#escape_moses: false

# --- Models

#order: 5
# Leave out n-grams seen at most so often; this example drops singletons from trigrams up.
#prune: [0, 0, 1]
#formats: [arpa, binary, ngrams]
#compression: none # or gzip or zstd, for text and ARPA
#analyser:
#  model: mine.model # from `wasl train`
#  adapt: false # add this corpus's word counts to it

# --- Running

#memory: 4GiB
# On a cluster, the number of cores of all workers together.
#slots: 64
# Old builds to keep besides the current one.
#keep_builds: 1
# Give up quick rebuilds for less disk space.
#no_cache: false
# See `wasl help runners`.
#runner:
#  name: direct
