package ingest

import (
	"cmp"
	"context"
	"crypto/rand"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A Plan is the work that a set of [Params] comes to.
type Plan struct {
	// Files lists every file that will be read, once.
	Files []store.Info
	// Bytes is their size as stored.
	Bytes int64
	// Fingerprint changes whenever the chunks or the summary might.
	Fingerprint string

	rules   rules
	tasks   []task
	heldOut heldOutRules
	output  output
}

// readerVersion is part of every cache key. Raise it when the same file would read differently.
const readerVersion = 2

// rules are the settings that all tasks share, with the defaults filled in.
type rules struct {
	ChunkBytes  int64
	Deduplicate bool
	MaxBadShare float64
	Pairs       pairRules
}

// A source is a file, or the two files of a parallel corpus, and how to read it.
type source struct {
	File, English           store.Info
	Options, EnglishOptions corpus.Options
}

func (s source) isParallel() bool { return s.Options.Pairs || s.English.Path != "" }

// A task reads a source, or one shard of it.
type task struct {
	Input  int // the source's place among all
	Source source
	Shard  corpus.Shard
	Notes  []corpus.Note // from sharding; only the first shard has them
}

// NewPlan finds the files and shards the large ones. It refuses what can be refused before any work.
func NewPlan(ctx context.Context, p Params) (Plan, error) {
	if err := p.Check(); err != nil {
		return Plan{}, fault.Invalid.Mark(err)
	}
	if len(p.Inputs) == 0 && len(p.Parallel) == 0 {
		return Plan{}, fault.Invalid.Errorf("there is no input: name a file, a folder or a pattern with --input")
	}
	length, err := newLengthRules(ctx, p)
	if err != nil {
		return Plan{}, err
	}
	pairs := pairRules{valueOr(p.Pairs.MaxTokens, DefaultMaxTokens), valueOr(p.Pairs.MaxRatio, DefaultMaxRatio), length}
	p.Reader.SkipBad, p.Reader.Quiet = true, true
	f := &finder{params: p, seen: map[string]bool{}, paired: map[pairing]bool{}}
	sources, err := f.sources(ctx)
	if err != nil {
		return Plan{}, err
	}
	plan := Plan{
		rules:  rules{cmp.Or(p.ChunkBytes, defaultChunkBytes), p.Deduplicate, valueOr(p.MaxBadShare, DefaultMaxBadShare), pairs},
		output: output{English: len(p.Parallel) > 0, EscapeMoses: p.EscapeMoses},
	}
	if plan.heldOut, err = f.heldOut(ctx); err != nil {
		return Plan{}, err
	}
	plan.Files, plan.output.HeldOut = f.files, plan.heldOut
	for _, file := range plan.Files {
		plan.Bytes += file.Size
	}
	plan.Fingerprint = stage.Key(readerVersion, p.Settings, p.EscapeMoses, pairs, plan.Files)
	plan.tasks, err = planTasks(ctx, sources, plan.rules.ChunkBytes)
	return plan, err
}

func planTasks(ctx context.Context, sources []source, shardBytes int64) ([]task, error) {
	var tasks []task
	for i, src := range sources {
		var shards []corpus.Shard
		var notes []corpus.Note
		if !src.isParallel() {
			var err error
			if shards, notes, err = corpus.Split(ctx, src.File, src.Options, shardBytes); err != nil {
				return nil, err
			}
		}
		if len(shards) == 0 {
			tasks = append(tasks, task{Input: i, Source: src})
		}
		for _, shard := range shards {
			tasks, notes = append(tasks, task{Input: i, Source: src, Shard: shard, Notes: notes}), nil
		}
	}
	return tasks, nil
}

// A finder resolves patterns so that each file is read once.
type finder struct {
	params Params
	seen   map[string]bool
	paired map[pairing]bool
	files  []store.Info
}

// A pairing tells parallel corpora apart, since one text may have several translations.
type pairing struct{ arabic, english, field, englishField string }

func (f *finder) sources(ctx context.Context) ([]source, error) {
	var sources []source
	for _, parallel := range f.params.Parallel {
		found, err := f.parallelSources(ctx, parallel)
		if err != nil {
			return nil, err
		}
		sources = append(sources, found...)
	}
	for _, pattern := range f.params.Inputs {
		files, err := f.find(ctx, pattern)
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

func (f *finder) parallelSources(ctx context.Context, p Parallel) ([]source, error) {
	files, err := f.find(ctx, cmp.Or(p.File, p.Arabic))
	if err != nil {
		return nil, err
	}
	translations := make([]store.Info, len(files))
	if p.English != "" {
		if translations, err = f.find(ctx, p.English); err != nil {
			return nil, err
		}
	}
	if len(translations) != len(files) {
		return nil, fault.Invalid.Errorf("%s matches %d files but %s matches %d; each Arabic file needs its English one", p.Arabic, len(files), p.English, len(translations))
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

func (f *finder) heldOut(ctx context.Context) (heldOutRules, error) {
	rules := heldOutRules{HeldOut: f.params.HeldOut, Options: f.params.Reader}
	rules.Files, rules.Options.SkipBad = nil, false
	for _, pattern := range f.params.HeldOut.Files {
		if isPipe(pattern) {
			return rules, fault.Invalid.Errorf("held-out text is read twice, which %s cannot be: save it to a file", pattern)
		}
		files, err := f.find(ctx, pattern)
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
		return nil, fault.Invalid.Errorf("%s matches only files of the output %s: check the pattern, or choose another output", pattern, f.params.Exclude)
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
