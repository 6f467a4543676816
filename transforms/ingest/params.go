package ingest

import (
	"errors"
	"fmt"
	"math"

	"github.com/wasl-nlp/wasl/io/corpus"
)

// Params say what to read and where the results go.
type Params struct {
	Settings
	// Inputs are files, folders or patterns of Arabic text.
	Inputs []string
	// Exclude is the job's own output folder. Only a pattern that starts inside it
	// matches its files, and only one that starts among the builds matches theirs.
	Exclude string
	// Model is the analyser that measures pairs in a scheme; empty means the embedded one.
	Model string
	// EscapeMoses writes the English side with the entities that Moses expects.
	EscapeMoses bool
	// ChunkBytes is about how large chunks are; 0 means 16 MiB.
	ChunkBytes int64
	// Slots is how many tasks can run at once on all workers. With more than a few, chunks may be smaller.
	Slots int
}

// Settings are the part of [Params] that users write in a config.
type Settings struct {
	Parallel []Parallel     `json:"parallel,omitempty" yaml:"parallel"`
	Reader   corpus.Options `json:"reader,omitzero" yaml:"reader"`
	// Deduplicate keeps only the first of equal lines, or of equal pairs.
	Deduplicate bool `json:"deduplicate,omitempty" yaml:"deduplicate"`
	// MaxBadShare is the share of lines that may be undecodable or malformed; nil means 0.01.
	MaxBadShare *float64 `json:"max_bad_share,omitempty" yaml:"max_bad_share"`
	Pairs       Pairs    `json:"pairs,omitzero" yaml:"pairs"`
	HeldOut     HeldOut  `json:"held_out,omitzero" yaml:"held_out"`
}

// Parallel is an Arabic-English corpus: a File that holds both sides, or a file
// for each. Patterns for the two sides are paired in the order of their matches.
type Parallel struct {
	File    string `json:"file,omitempty" yaml:"file"`
	Arabic  string `json:"arabic,omitempty" yaml:"arabic"`
	English string `json:"english,omitempty" yaml:"english"`
	// These override the reader's options for this corpus.
	Field           string `json:"field,omitempty" yaml:"field"`
	EnglishField    string `json:"english_field,omitempty" yaml:"english_field"`
	Encoding        string `json:"encoding,omitempty" yaml:"encoding"`
	EnglishEncoding string `json:"english_encoding,omitempty" yaml:"english_encoding"`
}

// Pairs says which sentence pairs are kept. A limit of 0 is none.
type Pairs struct {
	// MaxTokens limits each side; nil means 99.
	MaxTokens *int `json:"max_tokens,omitempty" yaml:"max_tokens"`
	// MaxRatio limits the longer side over the shorter; nil means 4.
	MaxRatio *float64 `json:"max_ratio,omitempty" yaml:"max_ratio"`
	// Scheme is the one in which Arabic tokens are counted; empty means unsegmented.
	Scheme string `json:"scheme,omitempty" yaml:"scheme"`
}

// HeldOut chooses lines to keep out of the tables and models, in one of three
// ways. It goes by a line's text, so all copies of a line are held out together.
type HeldOut struct {
	Files []string `json:"files,omitempty" yaml:"files"`
	// Share picks each line for itself, so new input never changes the choice among the old.
	Share float64 `json:"share,omitempty" yaml:"share"`
	// Count picks that many different lines.
	Count int    `json:"count,omitempty" yaml:"count"`
	Seed  uint64 `json:"seed,omitempty" yaml:"seed"`
}

// Enabled reports whether any lines are to be held out.
func (h HeldOut) Enabled() bool { return len(h.Files) > 0 || h.Share > 0 || h.Count > 0 }

// What nil stands for in [Settings]. The limits on pairs are Al-Haj and Lavie's.
const (
	DefaultMaxBadShare = 0.01
	DefaultMaxTokens   = 99
	DefaultMaxRatio    = 4.0
)

func valueOr[T any](value *T, fallback T) T {
	if value == nil {
		return fallback
	}
	return *value
}

// Check refuses settings that make no sense, without looking at any file.
func (s Settings) Check() error {
	if share := valueOr(s.MaxBadShare, 0); !(0 <= share && share <= 1) {
		return fmt.Errorf("max_bad_share is %v: give a share from 0 to 1, such as 0.01 for 1%%", share)
	}
	for _, p := range s.Parallel {
		if err := p.check(); err != nil {
			return err
		}
	}
	if err := s.Pairs.check(); err != nil {
		return err
	}
	if err := s.HeldOut.check(); err != nil {
		return err
	}
	return s.Reader.Check()
}

func (p Parallel) check() error {
	oneFile := p.File != "" && p.Arabic == "" && p.English == ""
	twoFiles := p.File == "" && p.Arabic != "" && p.English != ""
	if !oneFile && !twoFiles {
		return errors.New("a parallel corpus needs either both arabic and english, or one file that holds the two")
	}
	return errors.Join(corpus.Options{Encoding: p.Encoding}.Check(),
		corpus.Options{Encoding: p.EnglishEncoding}.Check())
}

func (p Pairs) check() error {
	if tokens := valueOr(p.MaxTokens, 0); tokens < 0 {
		return fmt.Errorf("pairs.max_tokens is %d: give a number of tokens, or 0 for no limit", tokens)
	}
	if ratio := valueOr(p.MaxRatio, 0); !(ratio == 0 || ratio >= 1) {
		return fmt.Errorf("pairs.max_ratio is %v: give 1 or more, such as 4 for 4 to 1, or 0 for no limit", ratio)
	}
	return nil
}

func (h HeldOut) check() error {
	switch {
	case !(0 <= h.Share && h.Share < 1):
		return fmt.Errorf("held_out.share is %v: give a share below 1, such as 0.01 for 1%%", h.Share)
	case h.Count < 0 || h.Count == math.MaxInt: // the draw takes one line more
		return fmt.Errorf("held_out.count is %d: give a number of lines", h.Count)
	case h.Share > 0 && h.Count > 0, len(h.Files) > 0 && (h.Share > 0 || h.Count > 0):
		return errors.New("held_out takes only one of files, share and count")
	}
	return nil
}
