#!/usr/bin/env bash
# Has a release write a small file of every stored format, and records what it answers from them.
#
#   record.sh NAME PROGRAM
#
# The files go to the new folder NAME. written.txt there has the commands that made them, and answers.txt the commands
# that read them, each followed by its output. No argument may hold a space.
set -euo pipefail
program=$(realpath "$2")
cd "$(dirname "${BASH_SOURCE[0]}")"
samples=$(realpath ../../../../samples)
mkdir "$1"
cd "$1"

wasl() { "$program" --quiet "$@"; }
write() { echo "\$ wasl $*" >>written.txt && wasl "$@" >/dev/null; }
ask() { echo "\$ wasl $*" && wasl "$@"; } >>answers.txt

mkdir in
cp -r ../lexicon in/
{ head -n 24 "$samples/corpus.txt" && head -n 1 "$samples/corpus.txt"; } >in/corpus.txt
sed -n '21,28p' "$samples/corpus.txt" >in/text.txt
for language in ar en; do
	head -n 30 "$samples/parallel/train.$language" >in/train.$language
	head -n 6 "$samples/parallel/dev.$language" >in/dev.$language
done
# The same phrases in two inflections, so that tuning learns a weight for the difference.
printf '%s\n' 'التقرير الجميل' 'الكتاب القديم' >>in/train.ar
printf '%s\n' 'the beautiful report' 'the old book' >>in/train.en
printf '%s\n' 'والتقرير الجميل' 'والكتاب القديم' >>in/dev.ar
printf '%s\n' 'and the beautiful report' 'and the old book' >>in/dev.en
cat >in/build.yaml <<-YAML
	{inputs: [in/corpus.txt], output: build, schemes: [UT, TB, IRAQI], iraqi: {keep_whole: 5}, order: 3,
	 deduplicate: true, held_out: {files: [in/text.txt]}, formats: [arpa, binary, ngrams, counts]}
YAML
wasl segment in/corpus.txt >in/corpus.tb
wasl segment in/text.txt >in/text.tb
wasl segment --norm red in/text.txt >in/text.red
wasl segment --format conllu in/corpus.txt >in/treebank.conllu

write train --treebank in/treebank.conllu --corpus in/corpus.txt --lexicon in/lexicon --output analyser.model
write build --input in/corpus.txt --output adapted --schemes TB --order 2 --norm red --compression zstd \
	--model analyser.model --adapt --formats arpa --methods T+R
rm analyser.model # the build has a copy
ask verify adapted
ask segment --model adapted/current/analyser.model --scheme SFLM --norm enr in/text.txt
ask segment --build adapted in/text.txt
ask detok --build adapted --enrich joint in/text.red

write build in/build.yaml
ask verify build
ask segment --field text build/current/dropped.parquet
ask segment --build build --scheme IRAQI in/text.txt
ask detok --build build --method T+R+LM in/text.tb
ask table export --build build
ask lm score --model build/current/TB/3gram.arpa --tokens in/text.tb
ask lm score --model build/current/TB/3gram.bin --tokens in/text.tb
ask lm score --ngrams build/current/TB/3gram.ngrams --tokens in/text.tb

write lm build --input in/corpus.tb --order 2 --save-counts saved.counts
write lm build --counts saved.counts --prune 0,1 --binary pruned.bin
write lm build --counts build/current/TB/3gram.counts --order 2 --arpa recounted.arpa
ask lm score --model pruned.bin in/text.tb

write table learn --segmented in/corpus.tb --original in/corpus.txt --output table.parquet
ask detok --table table.parquet --method T in/text.tb

write joint train --input in/corpus.txt --keep-whole 5 --output joint.parquet
ask joint score --model joint.parquet --tokens in/text.txt

write mt train --source in/train.en --target in/train.ar --order 2 --phrase-length 3 --output en-ar
write mt tune --model en-ar --source in/dev.en --ref in/dev.ar --nbest 10 --rounds 2
ask verify en-ar
ask mt translate --model en-ar --nbest 2 in/dev.en

write mt train --source in/train.ar --target in/train.en --scheme UT --order 2 --phrase-length 3 \
	--index-only --output ar-en
write mt tune --model ar-en --source in/dev.ar --ref in/dev.en --lexicon in/lexicon --nbest 10 --rounds 2
ask mt translate --model ar-en --lexicon in/lexicon --nbest 2 in/dev.ar

wasl mt translate --model en-ar --nbest 5 --tokens in/dev.en >in/dev.nbest
write rescore --model joint.parquet --tune in/dev.nbest --tune-ref in/dev.ar --save-weights rescoring.json in/dev.nbest
ask rescore --model joint.parquet --weights rescoring.json in/dev.nbest

# No command reads an experiment's results, so the tests of pipelines/experiment do.
echo '{direction: en-ar, defaults: {order: 2}, tuning: {rounds: 1, nbest: 10},
  train: {parallel: [{arabic: in/train.ar, english: in/train.en}]}, tune: {source: in/dev.en, references: [in/dev.ar]},
  tests: [{name: train, source: in/train.en, references: [in/train.ar]}],
  comparisons: [{systems: [{scheme: UT}, {scheme: TB}]}]}' >experiment.yaml
wasl experiment --output experiment experiment.yaml >/dev/null
mv experiment/results.parquet . && rm -r experiment experiment.yaml

# What follows does not depend on the embedded analyser, which a later release may improve.
cp adapted/current/analyser.model in/
write build --input in/corpus.txt --output own --schemes S5,SFLM --order 2 --norm enr --compression none \
	--model in/analyser.model --formats arpa,binary,counts --methods T+R
write mt train --source in/train.en --target in/train.ar --order 2 --phrase-length 3 --analyser in/analyser.model \
	--output own-en-ar
write mt tune --model own-en-ar --source in/dev.en --ref in/dev.ar --nbest 10 --rounds 2
ask mt translate --model own-en-ar --nbest 2 in/dev.en

find . \( -name work -o -name .wasl.lock \) -prune -exec rm -r {} + # caches and locks are not stored formats
