package ingest

import (
	"cmp"
	"context"
	"crypto/rand"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
)

// A finder resolves patterns so that each file is read once.
type finder struct {
	params  Params
	seen    map[string]bool
	paired  map[pairing]bool
	files   []store.Info
	matches map[string]*match
}

// A match is what a pattern stands for.
type match struct {
	files []store.Info
	err   error
}

func (p Params) patterns() []string {
	patterns := slices.Concat(p.Inputs, p.HeldOut.Files)
	for _, parallel := range p.Parallel {
		patterns = append(patterns, cmp.Or(parallel.File, parallel.Arabic))
		if parallel.English != "" {
			patterns = append(patterns, parallel.English)
		}
	}
	return patterns
}

// lookUp finds the files of all patterns, many at a time. Their errors wait for their turn.
func (f *finder) lookUp(ctx context.Context, patterns []string) {
	f.matches = map[string]*match{}
	var lookups errgroup.Group
	lookups.SetLimit(filesAtOnce)
	for _, pattern := range patterns {
		m := new(match)
		f.matches[pattern] = m
		lookups.Go(func() error {
			m.files, m.err = f.find(ctx, pattern)
			return nil
		})
	}
	_ = lookups.Wait()
}

func (f *finder) filesOf(pattern string) ([]store.Info, error) {
	return f.matches[pattern].files, f.matches[pattern].err
}

// A pairing tells parallel corpora apart, since one text may have several translations.
type pairing struct{ arabic, english, field, englishField string }

func (f *finder) sources() ([]source, error) {
	var sources []source
	for _, parallel := range f.params.Parallel {
		found, err := f.parallelSources(parallel)
		if err != nil {
			return nil, err
		}
		sources = append(sources, found...)
	}
	for _, pattern := range f.params.Inputs {
		files, err := f.filesOf(pattern)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			if f.claim(file) {
				sources = append(sources, source{File: file, Options: f.params.Reader})
			}
		}
	}
	return sources, nil
}

func (f *finder) parallelSources(p Parallel) ([]source, error) {
	files, err := f.filesOf(cmp.Or(p.File, p.Arabic))
	if err != nil {
		return nil, err
	}
	translations := make([]store.Info, len(files))
	if p.English != "" {
		if translations, err = f.filesOf(p.English); err != nil {
			return nil, err
		}
	}
	if len(translations) != len(files) {
		return nil, fault.Invalid.Errorf("%s matches %d files but %s matches %d; "+
			"each Arabic file needs its English one", p.Arabic, len(files), p.English, len(translations))
	}
	arabic, english := p.options(f.params.Reader)
	var sources []source
	for i, file := range files {
		f.claim(file)
		id := pairing{arabic: identity(file.Path), field: arabic.Field, englishField: p.EnglishField}
		if p.English != "" {
			f.claim(translations[i])
			id.english = identity(translations[i].Path)
		}
		if !f.paired[id] {
			f.paired[id], sources = true, append(sources, source{file, translations[i], arabic, english})
		}
	}
	return sources, nil
}

func (p Parallel) options(common corpus.Options) (arabic, english corpus.Options) {
	common.SplitSentences = false // it would push the sides out of line
	common.Encoding = cmp.Or(p.Encoding, common.Encoding)
	arabic, english = common, common
	arabic.Field, arabic.Pairs, arabic.EnglishField = cmp.Or(p.Field, common.Field), p.File != "", p.EnglishField
	if strings.EqualFold(english.Encoding, corpus.Buckwalter) {
		english.Encoding = ""
	}
	english.Field, english.Encoding, english.Foreign = p.EnglishField, cmp.Or(p.EnglishEncoding, english.Encoding), true
	return arabic, english
}

func (f *finder) heldOut() (heldOutRules, error) {
	rules := heldOutRules{HeldOut: f.params.HeldOut, Options: f.params.Reader}
	rules.Files, rules.Options.SkipBad = nil, false
	for _, pattern := range f.params.HeldOut.Files {
		if isPipe(pattern) {
			return rules, fault.Invalid.Errorf("held-out text is read twice, which %s cannot be: save it to a file",
				pattern)
		}
		files, err := f.filesOf(pattern)
		if err != nil {
			return rules, err
		}
		for _, file := range files {
			f.claim(file)
			rules.Files = append(rules.Files, file.Path)
		}
	}
	return rules, nil
}

func (f *finder) find(ctx context.Context, pattern string) ([]store.Info, error) {
	// A pipe has no version, so nothing may be reused for it.
	if isPipe(pattern) {
		return []store.Info{{Path: pattern, Version: rand.Text()}}, nil
	}
	files, err := corpus.Find(ctx, pattern)
	if err != nil || f.params.Exclude == "" {
		return files, err
	}
	excluded := excludedFrom(identity(pattern), identity(f.params.Exclude))
	files = slices.DeleteFunc(files, func(file store.Info) bool { return isBelow(identity(file.Path), excluded...) })
	if len(files) == 0 {
		return nil, fault.Invalid.Errorf("%s matches only files of the output %s: check the pattern, "+
			"or choose another output", pattern, f.params.Exclude)
	}
	return files, nil
}

// excludedFrom returns the parts of an output folder that a pattern may not
// match. The further into the folder the pattern points, the more of it is meant.
func excludedFrom(pattern, output string) []string {
	if !isBelow(pattern, output) {
		return []string{output}
	}
	var reserved []string
	for _, name := range builds.Reserved() {
		reserved = append(reserved, output+"/"+name)
	}
	if isBelow(pattern, reserved...) {
		return nil
	}
	return reserved
}

func isPipe(path string) bool {
	info, err := os.Stat(path)
	return path == corpus.Stdin || err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

// claim reports whether a file is new to the plan.
func (f *finder) claim(file store.Info) bool {
	id := identity(file.Path)
	if f.seen[id] {
		return false
	}
	f.seen[id], f.files = true, append(f.files, file)
	return true
}

// identity is the same for all spellings of a path, and for the links to it.
func identity(path string) string {
	if !store.IsLocal(path) {
		return strings.TrimSuffix(path, "/")
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return filepath.ToSlash(path)
}

// isBelow reports whether path is one of the folders, or lies in one.
func isBelow(path string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", folder+"/") })
}
