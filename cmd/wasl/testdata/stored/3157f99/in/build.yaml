{inputs: [in/corpus.txt], output: build, schemes: [UT, TB, IRAQI], iraqi: {keep_whole: 5}, order: 3,
 deduplicate: true, held_out: {files: [in/text.txt]}, formats: [arpa, binary, ngrams, counts]}
