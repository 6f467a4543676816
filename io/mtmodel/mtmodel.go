package mtmodel

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
)

// Format names models among a manifest's formats, and Version is the newest that this program reads.
const (
	Format  = "translation-model"
	Version = 1
)

// The files of a model, beside those of its Arabic side's build.
var (
	SourceText      = builds.File{Path: "source.txt", Kind: "source"}
	TargetText      = builds.File{Path: "target.txt", Kind: "target"}
	Alignment       = builds.File{Path: "alignment.txt", Kind: "alignment"}
	PhraseTable     = builds.File{Path: "phrase-table.gz", Kind: "phrase-table"}
	ReorderingTable = builds.File{Path: "reordering-table.gz", Kind: "reordering-table"}
	Index           = builds.File{Path: "phrases.index", Kind: "phrase-index"}
	IndexChecksums  = builds.File{Path: "phrases.checksums", Kind: "phrase-checksums"}
	EnglishModel    = builds.File{Path: "english.lm", Kind: "english-model"}
)

// Tokens are the options with which a model's own text files are read.
var Tokens = corpus.Options{Verbatim: true, Format: corpus.Text, Encoding: "utf-8"}

// A Direction says which language is translated into which.
type Direction string

// The directions.
const (
	IntoArabic  Direction = "en-ar"
	IntoEnglish Direction = "ar-en"
)

// Validate refuses an unknown direction.
func (d Direction) Validate() error {
	if d != IntoArabic && d != IntoEnglish {
		return fault.Invalid.Errorf("the direction is %q; give %s or %s", d, IntoArabic, IntoEnglish)
	}
	return nil
}

// Settings are what a model's manifest says of it.
type Settings struct {
	// ID is a digest of all that the model was made from.
	ID           string    `json:"id"`
	Direction    Direction `json:"direction"`
	Scheme       string    `json:"scheme"`
	Order        int       `json:"order"`
	PhraseLength int       `json:"phrase_length"`
	Pairs        int64     `json:"pairs"`
	PhrasePairs  int64     `json:"phrase_pairs"`
	// Filtered says that the tables hold only the phrases of some text.
	Filtered bool `json:"filtered,omitempty"`
}

// A Model is a trained model's folder.
type Model struct {
	Settings
	Build *builds.Build
	// Dir is the folder that the model was opened by.
	Dir string
}

// Open reads a model's manifest.
func Open(ctx context.Context, dir string) (*Model, error) {
	if _, err := store.Stat(ctx, store.Join(dir, "manifest.json")); errors.Is(err, fs.ErrNotExist) {
		return nil, fault.Invalid.Errorf("%s holds no translation model: make one with wasl mt train", dir)
	}
	build, err := builds.Open(ctx, dir)
	if err != nil {
		return nil, err
	}
	switch version := build.Formats[Format]; {
	case version == 0:
		return nil, fault.Invalid.Errorf("%s is a build, not a translation model: make one with wasl mt train", dir)
	case version > Version:
		return nil, fault.Invalid.Errorf("%s is a model of version %d, but this program reads up to version %d: "+
			"upgrade Wasl", dir, version, Version)
	}
	m := &Model{Build: build, Dir: dir}
	if err = json.Unmarshal(build.Settings, &m.Settings); err == nil {
		err = m.Direction.Validate()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: the manifest's settings: %w", dir, err)
	}
	return m, nil
}

// LanguageModel returns the path of the model of the target language.
func (m *Model) LanguageModel() string {
	if m.Direction == IntoEnglish {
		return m.Build.Path(EnglishModel)
	}
	path, _ := m.Build.Find(builds.Binary, m.Scheme)
	return path
}

// Corpus reads the aligned pairs that the model was trained on.
func (m *Model) Corpus(ctx context.Context) (*bitext.Corpus, error) {
	var lines [3][]string
	for i, file := range []builds.File{SourceText, TargetText, Alignment} {
		var err error
		if lines[i], err = corpus.ReadLines(ctx, m.Build.Path(file), Tokens); err != nil {
			return nil, err
		}
		if len(lines[i]) != len(lines[0]) {
			return nil, fault.Damaged.Errorf("%s has %d lines, but %s has %d",
				m.Build.Path(file), len(lines[i]), SourceText.Path, len(lines[0]))
		}
	}
	c := bitext.NewCorpus(lines[0], lines[1])
	for i, line := range lines[2] {
		pair := &c.Pairs[i]
		var err error
		if pair.Links, err = bitext.ParseLinks(line, len(pair.Source), len(pair.Target)); err != nil {
			return nil, &corpus.Error{File: m.Build.Path(Alignment), Line: i + 1, Err: err}
		}
	}
	return c, nil
}
