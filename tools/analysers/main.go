// Analysers makes the two embedded analyser models from open data. go generate runs it.
package main

import (
	"context"
	"errors"
	"flag"
	"io"
	"log"
	"path/filepath"

	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/io/conllu"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
)

func main() {
	data := flag.String("data", "", "the `folder` of corpora, treebanks and word lists, which WASL_DATA names")
	output := flag.String("output", ".", "the `folder` that gets embedded.model and dialect.model")
	flag.Parse()
	if err := run(context.Background(), *data, *output); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, data, output string) error {
	sources, err := readSources(ctx, data)
	if err != nil {
		return err
	}
	standard, dialect, err := analyser.TrainEmbedded(ctx, sources)
	if err != nil {
		return err
	}
	if _, err := store.Write(ctx, filepath.Join(output, "embedded.model"), standard.Encode); err != nil {
		return err
	}
	_, err = store.Write(ctx, filepath.Join(output, "dialect.model"), func(w io.Writer) error {
		return dialect.EncodeOver(w, standard)
	})
	return err
}

func readSources(ctx context.Context, data string) (s analyser.Sources, err error) {
	if err := readLists(&s, filepath.Join(data, "lexicon")); err != nil {
		return s, err
	}
	if s.Treebank, err = conllu.Read(ctx, filepath.Join(data, "gold/pud.conllu")); err != nil {
		return s, err
	}
	s.Vowelled, err = corpus.ReadLines(ctx, filepath.Join(data, "parallel/bible-train.ar.gz"), corpus.Options{})
	if err != nil {
		return s, err
	}
	s.Corpus, s.DialectCorpus = new(wordstats.Corpus), new(wordstats.Corpus)
	return s, errors.Join(
		addLines(ctx, filepath.Join(data, "mono/wikipedia.txt.zst"), s.Corpus.Add),
		addLines(ctx, filepath.Join(data, "mono/books.txt.zst"), s.Corpus.AddDated),
		addLines(ctx, filepath.Join(data, "mono/egyptian-wikipedia.txt.zst"), s.DialectCorpus.Add))
}

func addLines(ctx context.Context, path string, add func(line []byte)) error {
	scanner, err := corpus.Open(ctx, path, corpus.Options{})
	if err != nil {
		return err
	}
	defer scanner.Close()
	for scanner.Scan() {
		add(scanner.Bytes())
	}
	return scanner.Err()
}
