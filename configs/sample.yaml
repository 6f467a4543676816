# The sample build: a few hundred model-written sentences under three schemes.
# Paths are relative to the folder that wasl is run in. docs/building.md lists every key.
inputs: [samples/corpus.txt]
output: out/sample

# Whole words, the treebank's tokens, and every clitic split off.
schemes: [UT, TB, D3]

# A real corpus takes the default order, 5.
order: 3

# Lines kept out of the tables and models, on which report.html compares the schemes.
held_out:
  share: 0.1
